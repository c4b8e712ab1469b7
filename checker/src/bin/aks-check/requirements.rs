//! What the options ask for, read before any certificate.

use aks_checker::Verdict;
use aks_cli::console::say;
use aks_cli::input::{Number, parse_number};

use crate::arguments::Arguments;
use crate::covers::Covers;
use crate::judge::Judge;
use crate::scope::Scope;
use crate::secrets::{SECRET_WARNING, Secrets};

pub(crate) struct Requirements {
    pub(crate) judge: Judge,
    pub(crate) covers: Covers,
    pub(crate) secrets: Secrets,
    /// Whether the command line itself holds a private key.
    pub(crate) is_command_secret: bool,
}

impl Requirements {
    pub(crate) fn read(arguments: &Arguments) -> Result<Self, String> {
        let paths = arguments.certificates.iter().chain(&arguments.covers);
        if paths.filter(|path| path.as_os_str() == "-").count() > 1 {
            return Err("standard input (-) can be read only once".into());
        }
        let parameters = arguments.reading.parameters;
        for (option, is_given) in [("safe", arguments.safe), ("parameters", parameters)] {
            if is_given && arguments.expect == Some(Verdict::Composite) {
                return Err(format!(
                    "no number can meet both --{option} and --expect composite"
                ));
            }
        }
        let number = read_number(arguments)?;
        let covers = Covers::read(arguments)?;
        let secret = number.as_ref().filter(|it| it.is_secret);
        let secrets = covers.secrets().chain(secret.map(|it| &it.value));
        Ok(Self {
            secrets: Secrets(secrets.cloned().collect()),
            is_command_secret: secret.is_some(),
            covers,
            judge: Judge {
                scope: Scope::new(arguments),
                expect: arguments.expect,
                safe: arguments.safe,
                number: number.map(|number| number.value),
                time_limit: arguments.time_limit,
            },
        })
    }
}

fn read_number(arguments: &Arguments) -> Result<Option<Number>, String> {
    let Some(text) = &arguments.number else {
        return Ok(None);
    };
    let number = parse_number(text, &arguments.reading);
    let number = number.map_err(|error| format!("--number: {error}"))?;
    let notes = number.notes.iter().map(String::as_str);
    for note in notes.chain(number.is_secret.then_some(SECRET_WARNING)) {
        say(&format!("--number: {note}"));
    }
    Ok(Some(number))
}
