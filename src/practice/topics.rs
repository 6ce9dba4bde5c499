//! The topics: exercise files built into the binary, and the user's own.

use super::Question;
use crate::error::{Error, Result, refuse, unreadable};
use crate::eval::unknown;
use crate::geometry::Convention;

use crate::syntax::decode::Lines;
use crate::working::{Step, Table, cells};
use include_dir::{Dir, include_dir};
use std::path::Path;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/exercises");

/// Runs an exercise's text, from a file of this name, with this seed, and gives the questions that it asks.
pub type Runner = fn(&str, &str, &Convention, u64) -> Result<Vec<Question>>;

#[derive(Clone)]
pub struct Topic {
    run: Runner,
    pub name: String,
    pub is_built_in: bool,
    /// Its path, for messages and for `load`.
    file: String,
    text: String,
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn is_exercise(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gfx"))
}

impl Topic {
    fn read(path: &Path, run: Runner) -> Result<Self> {
        let file = path.display().to_string();
        let read = || {
            let mut lines = Lines::new(std::fs::File::open(path)?);
            std::iter::from_fn(|| lines.next_line().transpose()).collect::<std::io::Result<Vec<_>>>()
        };
        Ok(Self {
            run,
            name: stem(path),
            is_built_in: false,
            text: read().map_err(|error| unreadable(&file, &error))?.join("\n"),
            file,
        })
    }

    pub fn title(&self) -> &str {
        let title =
            self.text.lines().find_map(|line| line.trim().strip_prefix("title")?.trim().strip_prefix(['"', '“']));
        title.and_then(|title| title.rsplit_once(['"', '”'])).map_or(&self.name, |(title, _)| title)
    }

    /// One of each of its questions, from easy to exam level.
    pub fn questions(&self, convention: &Convention, seed: u64) -> Result<Vec<Question>> {
        let questions = (self.run)(&self.text, &self.file, convention, seed)?;
        if questions.is_empty() {
            refuse!(format!("{} asks no question", self.file), "add an `ask` statement; see `help exercises`");
        }
        Ok(questions.into_iter().map(|question| Question { topic: self.name.clone(), ..question }).collect())
    }
}

pub struct Topics {
    pub all: Vec<Topic>,
    run: Runner,
}

impl Topics {
    /// A file in the `exercises` folder of `home` is a topic too, and replaces a built-in one of its name.
    pub fn new(home: Option<&Path>, run: Runner) -> Self {
        let built_in = BUILT_IN.files().filter(|file| is_exercise(file.path())).map(|file| Topic {
            run,
            name: stem(file.path()),
            is_built_in: true,
            file: file.path().display().to_string(),
            text: String::from_utf8_lossy(file.contents()).into_owned(),
        });
        let paths = home
            .and_then(|home| home.join("exercises").read_dir().ok())
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let mut topics: Vec<_> = paths
            .filter(|path| is_exercise(path))
            .filter_map(|path| Topic::read(&path, run).ok())
            .chain(built_in)
            .collect();
        topics.sort_by(|a, b| a.name.cmp(&b.name));
        topics.dedup_by(|later, kept| later.name == kept.name);
        Self { all: topics, run }
    }

    /// By its name, the start of its name, the first word of its title, or the path of its file.
    pub fn find(&self, name: &str) -> Result<Topic> {
        let (lower, path) = (name.to_lowercase(), &crate::syntax::path(name));
        let opens_with_it =
            |topic: &&Topic| topic.title().split([' ', ',']).next().is_some_and(|word| word.eq_ignore_ascii_case(name));
        let starting: Vec<_> = self.all.iter().filter(|topic| topic.name.starts_with(&lower)).collect();
        match (self.all.iter().find(|topic| topic.name.eq_ignore_ascii_case(name)), &starting[..]) {
            (Some(topic), _) => Ok(topic.clone()),
            _ if path.is_file() || is_exercise(path) || path.components().count() > 1 => Topic::read(path, self.run),
            (None, [only]) => Ok(Topic::clone(only)),
            (None, []) if let [only] = self.all.iter().filter(opens_with_it).collect::<Vec<_>>()[..] => {
                Ok(only.clone())
            }
            _ => {
                let near = starting
                    .first()
                    .map(|topic| topic.name.as_str())
                    .or(unknown::nearest(name, self.all.iter().map(|topic| topic.name.as_str())));
                Err(Error::new(format!("there is no topic `{name}`")).help(
                    near.map_or("`practice --list` lists the topics".into(), |near| {
                        format!("did you mean `{near}`? `practice --list` lists the topics")
                    }),
                ))
            }
        }
    }

    pub fn list(&self) -> Vec<Step> {
        vec![Step::new("Topics for `practice TOPIC`").table(
            Table::new(&["topic", "about"]).rows(self.all.iter().map(|topic| cells![topic.name, topic.title()])),
        )]
    }
}
