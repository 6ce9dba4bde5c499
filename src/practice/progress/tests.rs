use super::*;

fn attempt(topic: &str, outcome: &str, days_ago: u64) -> Attempt {
    Attempt {
        version: VERSION,
        time: now() - days_ago * DAY,
        topic: topic.into(),
        outcome: outcome.into(),
        attempt: 1,
        ..Attempt::default()
    }
}

fn topics_in(home: &Path) -> Vec<String> {
    Progress::open(Some(home), false).contents.attempts.into_iter().map(|attempt| attempt.topic).collect()
}

/// A disk with room for only so many more bytes.
struct Disk(Vec<u8>, usize);

impl Write for Disk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = Some(bytes.len().min(self.1)).filter(|count| *count > 0).ok_or(ErrorKind::StorageFull)?;
        self.0.extend(&bytes[..count]);
        self.1 -= count;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_write_cut_short_at_any_byte_loses_no_other_result() {
    let mut first = Vec::new();
    append(&[], &attempt("before", "correct", 0), &mut first).unwrap();
    let cut = attempt("cut", "wrong", 0);
    for room in 0..serde_json::to_string(&cut).unwrap().len() {
        let mut disk = Disk(first.clone(), room);
        assert_eq!(append(&first, &cut, &mut disk).unwrap_err().kind(), ErrorKind::StorageFull);
        let home = tempfile::tempdir().unwrap();
        fs::write(home.path().join(FILE_NAME), &disk.0).unwrap();
        assert!(Progress::open(Some(home.path()), true).add(attempt("after", "correct", 0)).is_none());
        assert_eq!(topics_in(home.path()), ["before", "after"]);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_a_warning_said_once() {
    let home = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink("/dev/full", home.path().join(FILE_NAME)).unwrap();
    let mut progress = Progress::open(Some(home.path()), true);
    assert!(progress.add(attempt("slerp", "correct", 0)).unwrap().to_string().contains("No space left"));
    assert!(progress.add(attempt("slerp", "correct", 0)).is_none());
}

#[test]
fn two_terminals_at_once_lose_nothing() {
    let home = tempfile::tempdir().unwrap();
    std::thread::scope(|scope| {
        for topic in ["one", "two"] {
            let home = home.path();
            scope.spawn(move || {
                let mut progress = Progress::open(Some(home), true);
                (0..40).for_each(|_| assert!(progress.add(attempt(topic, "correct", 0)).is_none()));
            });
        }
    });
    let topics = topics_in(home.path());
    assert_eq!((topics.len(), topics.iter().filter(|topic| *topic == "one").count()), (80, 40));
}

#[test]
fn a_damaged_line_is_passed_over_and_kept() {
    let home = tempfile::tempdir().unwrap();
    let line = |topic| serde_json::to_vec(&attempt(topic, "correct", 0)).unwrap();
    let stored = [&line("first")[..], b"\n\xff\x00{oops\r\n", &line("second"), b"\r\n"].concat();
    fs::write(home.path().join(FILE_NAME), &stored).unwrap();
    let mut progress = Progress::open(Some(home.path()), true);
    assert!(progress.warnings()[0].to_string().starts_with("1 damaged"));
    progress.add(attempt("third", "wrong", 0));
    assert_eq!(topics_in(home.path()), ["first", "second", "third"]);
    assert!(fs::read(home.path().join(FILE_NAME)).unwrap().starts_with(&stored));
}

#[test]
fn a_file_from_a_newer_version_is_left_untouched() {
    let home = tempfile::tempdir().unwrap();
    let mut opened_before = Progress::open(Some(home.path()), true);
    let newer = "{\"version\":2,\"shape\":\"unknown\"}\n";
    fs::write(home.path().join(FILE_NAME), newer).unwrap();
    let mut opened_after = Progress::open(Some(home.path()), true);
    assert!(opened_after.warnings()[0].to_string().contains("newer"));
    opened_after.add(attempt("slerp", "correct", 0));
    assert!(opened_before.add(attempt("slerp", "correct", 0)).unwrap().to_string().contains("newer"));
    assert_eq!(fs::read_to_string(home.path().join(FILE_NAME)).unwrap(), newer);
}

#[test]
fn weak_topics_come_before_due_ones_and_those_before_new_ones() {
    let (topics, mut progress) =
        (Topics::new(None, crate::session::Session::questions_of), Progress::open(None, false));
    let next = |progress: &Progress, just_done| progress.most_needed(&topics, just_done, 0).unwrap().name.clone();
    progress.add(attempt("depth", "correct", 0));
    assert_ne!(next(&progress, None), "depth");
    progress.add(attempt("fov", "correct", 3));
    assert_eq!(next(&progress, None), "fov");
    progress.add(attempt("slerp", "wrong", 0));
    assert_eq!(next(&progress, None), "slerp");
    assert_eq!(next(&progress, Some("slerp")), "fov");
}
