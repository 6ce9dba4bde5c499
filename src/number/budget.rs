//! A deterministic allowance of work for one statement.
//!
//! nalgebra's ring operations cannot carry a context, so the allowance is per thread.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

/// One unit is about one product of two small terms.
const ALLOWANCE: u64 = 2_500_000;
/// Operations of any kind, exact or not: a fraction of a second.
const MOST_OPERATIONS: u64 = 12_000_000;

thread_local! {
    static OPERATIONS: Cell<u64> = const { Cell::new(0) };
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static ROUNDED: Cell<bool> = const { Cell::new(false) };
}

static INTERRUPT: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Starts a statement with a full allowance.
pub fn renew() {
    renew_exact();
    OPERATIONS.set(0);
}

/// Starts another try within one statement: exact work may begin again, but it all counts as operations.
pub fn renew_exact() {
    count_operations(SPENT.replace(0) as usize);
    ROUNDED.set(false);
}

/// Counts operations, and says whether the statement may go on.
pub fn count_operations(count: usize) -> bool {
    OPERATIONS.set(OPERATIONS.get().saturating_add(count as u64));
    OPERATIONS.get() <= MOST_OPERATIONS
}

/// Charges for exact work, and says whether it may go ahead.
pub fn spend(units: usize) -> bool {
    let spent = SPENT.get().saturating_add(units as u64);
    SPENT.set(spent);
    spent <= ALLOWANCE && !interrupted()
}

pub fn is_exhausted() -> bool {
    !spend(0)
}

/// Runs optional work, such as tidying a printed form, on a small allowance of its own.
pub fn aside<T>(work: impl FnOnce() -> T) -> T {
    let before = (SPENT.replace(ALLOWANCE - ALLOWANCE / 100), ROUNDED.get());
    let result = work();
    SPENT.set(before.0);
    ROUNDED.set(before.1);
    result
}

/// Runs a search that may be cut short, on at most this many of the statement's operations.
pub fn within<T>(operations: u64, search: impl FnOnce() -> T) -> T {
    let held_back = MOST_OPERATIONS.saturating_sub(OPERATIONS.get()).saturating_sub(operations);
    OPERATIONS.set(OPERATIONS.get() + held_back);
    let result = search();
    renew_exact();
    OPERATIONS.set(OPERATIONS.get() - held_back);
    result
}

pub(super) fn note_rounding() {
    ROUNDED.set(true);
}

/// Whether an exact value outgrew its budget and turned approximate.
pub fn had_to_round() -> bool {
    ROUNDED.get()
}

/// The flag that a Ctrl-C handler raises.
pub fn interrupt_flag() -> Arc<AtomicBool> {
    Arc::clone(&INTERRUPT)
}

pub fn interrupted() -> bool {
    INTERRUPT.load(Ordering::Relaxed)
}
