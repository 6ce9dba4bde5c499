//! The time, for progress and for exams.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

/// Since 1970, in UTC.
pub fn now() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}
