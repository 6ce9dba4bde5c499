//! Times the binary beside PARI/GP, and letters and marking on their own. It needs `gp` and GNU `time`.

mod workload;

use std::error::Error;
use std::process::{Command, Stdio};
use std::time::Instant;
use workload::Workload;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const BINARY: &str = env!("CARGO_BIN_EXE_gfxcalc");
const RUNS: usize = 15;
const LETTERS: &str = "symbols l r b t n f nx ny alpha beta gamma;";
const SCENE: &str = "M_model = T(1,2,3)*Ry(30)*S(2,2,2); lookat (3,4,12) (0,1,0); persp 60 4/3 1 50; viewport 640 480;";
/// Nothing explains these, so every search runs to its end.
const WRONG_ANSWERS: [(&str, &str); 2] = [
    ("a wrong answer through the pipeline", "check pipeline((1,-1,2)).window == (391.27, 188.93, 0.8127)"),
    (
        "the same, with four lines",
        "check pipeline((1,-1,2)) with (world=(4.732,0,5.464), eye=(3.21,-2.97,-6.41), ndc=(0.5,0.1,0.2), window=(9,8,7))",
    ),
];
const IN_LETTERS: [(&str, &str); 3] = [
    ("the general M_vp·M_per", "viewport(nx, ny) * persp(l, r, b, t, n, f)"),
    ("its inverse", "inverse(viewport(nx, ny) * persp(l, r, b, t, n, f))"),
    ("three rotations multiplied", "rotz(gamma) * roty(beta) * rotx(alpha)"),
];

fn ours(workload: &Workload, flags: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    command.args(flags).arg(&workload.ours);
    command
}

fn gp(workload: &Workload) -> Command {
    let mut command = Command::new("gp");
    command.args(["-q", "-f"]).arg(&workload.gp);
    command
}

fn milliseconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    let status = command.stdin(Stdio::null()).stdout(Stdio::null()).status()?;
    // A wrong answer ends with status 1.
    if matches!(status.code(), Some(0 | 1)) {
        Ok(start.elapsed().as_secs_f64() * 1000.0)
    } else {
        Err(format!("{command:?} failed").into())
    }
}

fn median(samples: impl Iterator<Item = f64>) -> f64 {
    let mut samples: Vec<_> = samples.collect();
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The two take turns, so that a change in the machine's load falls on both.
fn compare(name: &str, mut first: Command, mut second: Command) -> Result<()> {
    let pairs: Vec<_> =
        (0..RUNS).map(|_| Ok((milliseconds(&mut first)?, milliseconds(&mut second)?))).collect::<Result<_>>()?;
    println!(
        "{name:<38} {:7.1} ms against {:6.1} ms: ratio {:.2}",
        median(pairs.iter().map(|pair| pair.0)),
        median(pairs.iter().map(|pair| pair.1)),
        median(pairs.iter().map(|pair| pair.0 / pair.1))
    );
    Ok(())
}

/// A time means nothing unless both did the same work.
fn require_same_answers(workload: &Workload, problems: usize) -> Result<()> {
    let theirs = gp(workload).output().map_err(|error| format!("cannot run gp ({error}); install PARI/GP"))?.stdout;
    let fractions = |line: &str| line.replace(['[', ']', '~', '"', ' '], "");
    let theirs: Vec<_> = String::from_utf8(theirs)?.lines().map(fractions).collect();
    let ours: Vec<_> = String::from_utf8(ours(workload, &["--brief", "--json"]).output()?.stdout)?
        .lines()
        .map(|line| Ok(fractions(&serde_json::from_str::<serde_json::Value>(line)?["exact"].to_string())))
        .collect::<Result<_>>()?;
    if ours == theirs && ours.len() == problems { Ok(()) } else { Err("gfxcalc and gp disagree".into()) }
}

fn peak_megabytes(workload: &Workload) -> Result<f64> {
    let output = Command::new("time").args(["-f", "%M", BINARY, "--brief"]).arg(&workload.ours).output()?;
    Ok(String::from_utf8(output.stderr)?.trim().parse::<f64>()? / 1000.0)
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let write = |problems| Workload::write(problems, folder.path());
    let (one, many, ten_times) = (write(1)?, write(2000)?, write(20_000)?);
    require_same_answers(&many, 2000)?;
    compare("start, one problem, exit; gp", ours(&one, &[]), gp(&one))?;
    compare("2,000 problems, --brief; gp", ours(&many, &["--brief"]), gp(&many))?;
    compare("2,000 problems with the working; gp", ours(&many, &[]), gp(&many))?;
    compare("20,000 problems; our 2,000", ours(&ten_times, &["--brief"]), ours(&many, &["--brief"]))?;
    println!(
        "peak memory: {:.1} MB for 2,000, {:.1} MB for 20,000",
        peak_megabytes(&many)?,
        peak_megabytes(&ten_times)?
    );
    let alone = IN_LETTERS.map(|timed| (LETTERS, timed)).into_iter().chain(WRONG_ANSWERS.map(|timed| (SCENE, timed)));
    for (setting, (name, statement)) in alone {
        let mut command = Command::new(BINARY);
        command.args(["-e", setting, "-e", statement]);
        let times: Vec<_> = (0..RUNS).map(|_| milliseconds(&mut command)).collect::<Result<_>>()?;
        println!("{name:<38} {:7.1} ms", median(times.into_iter()));
    }
    Ok(())
}
