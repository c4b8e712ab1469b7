//! `--covers`: what the files claim, and which certificate settles each claim.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::io;
use std::path::PathBuf;

use aks_checker::{Verdict, claims_safe_prime};
use aks_cli::console::{input_files, input_name, say};
use aks_cli::input::{Claim, read_numbers};
use aks_schema::{Decimal, Digest};
use dashu_int::UBig;

use crate::arguments::Arguments;
use crate::hashed::Hashed;
use crate::report::{Judgement, Report, Subject};
use crate::secrets::SECRET_WARNING;
use crate::source::Origin;

/// What a proof of every claim in a parameter file leaves open.
pub(crate) const LIMITS: &str = "Only primality is checked; generators and curves are not.";

/// What a number must be, or has been, proved to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Quality {
    Composite,
    Prime,
    SafePrime,
}

impl fmt::Display for Quality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Composite => "composite",
            Self::Prime => "prime",
            Self::SafePrime => "prime and safe",
        })
    }
}

/// One file of numbers.
pub(crate) struct Input {
    pub(crate) path: PathBuf,
    pub(crate) sha256: Digest,
    pub(crate) notes: Vec<String>,
    pub(crate) numbers: Vec<Wanted>,
}

pub(crate) struct Wanted {
    pub(crate) n: Decimal,
    pub(crate) goal: Quality,
    pub(crate) place: String,
    line: u64,
    /// `q = `, if the file has a name for it.
    name: String,
    is_secret: bool,
    /// Whether its file has asked the same before.
    is_repeat: bool,
}

/// What the valid certificates say about a claim.
pub(crate) enum Outcome<'a> {
    Proved(&'a Origin),
    /// This certificate shows that the claim is false, by proving what the words say.
    Refuted(&'a Origin, String),
    /// There may be a certificate that n is prime, which does not show that it is safe.
    Missing(Option<&'a Origin>),
}

pub(crate) struct Covers {
    pub(crate) inputs: Vec<Input>,
    /// For each number that matters, the certificate that shows the most.
    evidence: HashMap<Decimal, Option<(Quality, Origin)>>,
}

impl Covers {
    /// One refused line refuses them all: coverage of a part would mislead.
    pub(crate) fn read(arguments: &Arguments) -> Result<Self, String> {
        let read = |(path, reachable)| Input::read(path, reachable, arguments);
        let inputs = input_files(&arguments.covers).into_iter().map(read);
        let inputs: Vec<Input> = inputs.collect::<Result<_, _>>()?;
        let numbers = inputs.iter().flat_map(|input| &input.numbers);
        let numbers = numbers.flat_map(|wanted| [Some(wanted.n.clone()), wanted.half()]);
        let evidence = numbers.flatten().map(|n| (n, None)).collect();
        Ok(Self { inputs, evidence })
    }

    pub(crate) fn secrets(&self) -> impl Iterator<Item = &Decimal> {
        let numbers = self.inputs.iter().flat_map(|input| &input.numbers);
        numbers.filter(|it| it.is_secret).map(|it| &it.n)
    }

    pub(crate) fn note(&mut self, report: &Report) {
        if let (Judgement::Proved { .. }, Some(certificate)) =
            (&report.judgement, report.certificate())
            && let Some(best) = self.evidence.get_mut(&certificate.n)
        {
            let shown = match certificate.verdict() {
                Verdict::Composite => Quality::Composite,
                Verdict::Prime if claims_safe_prime(certificate) => Quality::SafePrime,
                Verdict::Prime => Quality::Prime,
            };
            if best
                .as_ref()
                .is_none_or(|(known, _)| (*known, shown) == (Quality::Prime, Quality::SafePrime))
            {
                *best = Some((shown, report.origin.clone()));
            }
        }
    }

    pub(crate) fn outcome(&self, wanted: &Wanted) -> Outcome<'_> {
        use Quality::{Composite, Prime, SafePrime};
        let about = |n: &Decimal| self.evidence.get(n)?.as_ref();
        match (
            wanted.goal,
            about(&wanted.n),
            wanted.half().and_then(|it| about(&it)),
        ) {
            (Composite, Some((Composite, by)), _)
            | (Prime, Some((Prime | SafePrime, by)), _)
            | (SafePrime, Some((SafePrime, by)), _) => Outcome::Proved(by),
            (Composite, Some((shown, by)), _) | (_, Some((shown @ Composite, by)), _) => {
                Outcome::Refuted(by, format!("it is {shown}"))
            }
            (_, _, Some((Composite, by))) => Outcome::Refuted(by, "(n - 1)/2 is composite".into()),
            (_, less, _) => Outcome::Missing(less.map(|(_, by)| by)),
        }
    }

    /// A report for each claim that no certificate proved, in the order of the files.
    pub(crate) fn unmet(&self) -> impl Iterator<Item = Report> {
        let claims = self
            .inputs
            .iter()
            .flat_map(|input| input.distinct().map(move |it| (input, it)));
        claims.filter_map(|(input, wanted)| {
            let Wanted { name, n, goal, .. } = wanted;
            let instead = match self.outcome(wanted) {
                Outcome::Proved(_) => return None,
                Outcome::Refuted(by, fact) => format!("; {} proves that {fact}", by.label()),
                Outcome::Missing(Some(by)) => {
                    format!("; {} proves only that it is prime", by.label())
                }
                Outcome::Missing(None) => String::new(),
            };
            let reason = format!("no certificate proves {name}{n} {goal}{instead}");
            Some(Report::unchecked(
                Origin::new(&input.path, Some(wanted.line)),
                Subject::Number(n.clone()),
                Judgement::Unmet("covers", reason),
            ))
        })
    }

    /// A line for each file.
    pub(crate) fn summary(&self) -> impl Iterator<Item = String> {
        self.inputs.iter().map(|input| {
            let is_proved = |it: &&Wanted| matches!(self.outcome(it), Outcome::Proved(_));
            let (proved, all) = (
                input.distinct().filter(is_proved).count(),
                input.distinct().count(),
            );
            let goal = match input.numbers.as_slice() {
                [first, rest @ ..] if rest.iter().all(|it| it.goal == first.goal) => {
                    first.goal.to_string()
                }
                _ => "as claimed".to_owned(),
            };
            format!(
                "{}: numbers proved {goal}: {proved} of {all}",
                input_name(&input.path)
            )
        })
    }
}

impl Input {
    fn read(
        path: PathBuf,
        reachable: io::Result<()>,
        arguments: &Arguments,
    ) -> Result<Self, String> {
        let placed = |text: &dyn fmt::Display| format!("--covers {}: {text}", input_name(&path));
        let mut file = reachable
            .and_then(|()| Hashed::open(&path))
            .map_err(|it| placed(&it))?;
        let mut found = read_numbers(&mut file, &arguments.reading).map_err(|it| placed(&it))?;
        if found.entries.iter().any(|entry| entry.is_secret) {
            found.notes.push(SECRET_WARNING.to_owned());
        }
        found.notes.iter().for_each(|note| say(&placed(note)));
        let (mut numbers, mut seen) = (Vec::new(), HashSet::new());
        for entry in found.entries {
            let goal = match arguments.expect {
                Some(Verdict::Composite) => Quality::Composite,
                _ if arguments.safe || entry.claim == Claim::SafePrime => Quality::SafePrime,
                _ => Quality::Prime,
            };
            let place = entry.place();
            let n = entry.number.map_err(|it| placed(&it))?;
            numbers.push(Wanted {
                is_repeat: !seen.insert((n.clone(), goal)),
                n,
                goal,
                place,
                line: entry.line as u64,
                name: entry.field.map(|it| format!("{it} = ")).unwrap_or_default(),
                is_secret: entry.is_secret,
            });
        }
        Ok(Self {
            sha256: file.digest(),
            notes: found.notes,
            numbers,
            path,
        })
    }

    fn distinct(&self) -> impl Iterator<Item = &Wanted> {
        self.numbers.iter().filter(|wanted| !wanted.is_repeat)
    }
}

impl Wanted {
    /// (n − 1)/2, if the claim is about that too.
    fn half(&self) -> Option<Decimal> {
        let n: UBig = (self.goal == Quality::SafePrime).then(|| self.n.as_str().parse().ok())??;
        (&n % 2u8 == 1).then(|| (n >> 1).to_string().parse().ok())?
    }
}
