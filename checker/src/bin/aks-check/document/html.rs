//! The report as one page, with no script and nothing to load.

use std::collections::HashSet;

use aks_cli::console::shorten;

use super::contents::{Contents, Finding, InputFile, Number, Source};

const HEAD: &str = r#"<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Primality report</title>"#;
const STYLE: &str = include_str!("style.css");

/// Markup. Only [`text`] makes it from what the user or a file supplied.
struct Html(String);

fn text(text: impl ToString) -> Html {
    let text = text.to_string().replace('&', "&amp;");
    Html(text.replace('<', "&lt;").replace('>', "&gt;"))
}

/// `start` is the element's name, and any attributes.
fn element(start: &'static str, children: impl IntoIterator<Item = Html>) -> Html {
    let name = start.split(' ').next().unwrap_or(start);
    let inner: String = children.into_iter().map(|child| child.0).collect();
    Html(format!("<{start}>{inner}</{name}>\n"))
}

fn leaf(start: &'static str, content: impl ToString) -> Html {
    element(start, [text(content)])
}

pub(super) fn page(contents: &Contents) -> String {
    let mut body = vec![leaf("h1", "Primality report"), headline(contents)];
    body.extend(findings("Failures", contents.failures.iter()));
    body.push(leaf("h2", "Summary"));
    body.push(element(
        "ul",
        contents.summary.iter().map(|it| leaf("li", it)),
    ));
    body.push(leaf(
        "p",
        format!("Checked by aks-check {}.", contents.checker),
    ));
    if let Some(command) = &contents.command {
        body.extend([
            leaf("p", "To repeat this, run in the same directory:"),
            leaf("pre", command),
        ]);
    }
    body.extend((!contents.inputs.is_empty()).then(|| leaf("h2", "Inputs")));
    body.extend(contents.inputs.iter().map(input));
    let numbers = contents.inputs.iter().flat_map(|input| &input.numbers);
    let cited: HashSet<_> = numbers.flat_map(|number| &number.certificate).collect();
    let heading = if cited.is_empty() {
        "Certificates"
    } else {
        "Other certificates"
    };
    body.extend(findings(
        heading,
        contents
            .certificates
            .iter()
            .filter(|it| !cited.contains(&it.source)),
    ));
    if !contents.passed_over.is_empty() {
        body.push(leaf("h2", "Files that were passed over"));
        body.push(element(
            "ul",
            contents.passed_over.iter().map(|it| leaf("li", it)),
        ));
    }
    let (format, main) = (contents.format, element("main", body).0);
    format!("<!DOCTYPE html>\n<!-- {format} -->\n{HEAD}\n<style>\n{STYLE}</style>\n{main}</html>\n")
}

fn headline(contents: &Contents) -> Html {
    match contents.result {
        "proved" if contents.inputs.is_empty() => leaf(
            "p class='headline good'",
            "Passed: every certificate is valid.",
        ),
        "proved" => leaf(
            "p class='headline good'",
            "Passed: every claim below is proved.",
        ),
        "audited" => leaf(
            "p class='headline open'",
            "Not a proof: only parts were checked, and they hold.",
        ),
        "invalid" => leaf(
            "p class='headline bad'",
            "Failed: a claim is not proved, or a certificate is invalid.",
        ),
        _ => leaf(
            "p class='headline open'",
            "Unfinished: something could not be read or checked.",
        ),
    }
}

fn findings<'a>(heading: &str, findings: impl Iterator<Item = &'a Finding>) -> Option<Html> {
    let row = |it: &Finding| {
        // The result has a column of its own.
        let words = it.text.strip_prefix(&format!("{}: ", it.result));
        let words = leaf("td", words.unwrap_or(&it.text));
        element("tr", [source(&it.source), result(it.result), words])
    };
    let rows: Vec<_> = findings.map(row).collect();
    (!rows.is_empty()).then(|| {
        let table = table(
            "table class='findings'",
            &["File and SHA-256", "Result", "Finding"],
            rows,
        );
        element("section", [leaf("h2", heading), table])
    })
}

fn input(input: &InputFile) -> Html {
    let row = |number: &Number| {
        let digits = number.n.as_ref().map(|n| shorten(n.as_str()));
        // The size in bits makes the count of digits needless.
        let digits = digits.as_deref().and_then(|it| it.split(' ').next());
        let digits = digits.unwrap_or("secret");
        let size = element(
            "td",
            [text(format!("{} bits", number.bits)), leaf("code", digits)],
        );
        let by = number
            .certificate
            .as_ref()
            .map_or_else(|| leaf("td", "none"), source);
        element(
            "tr",
            [
                leaf("td", &number.place),
                size,
                leaf("td", &number.claim),
                result(number.result),
                by,
            ],
        )
    };
    let columns = [
        "Place",
        "Number",
        "Claim",
        "Result",
        "Certificate and SHA-256",
    ];
    let title = [
        leaf("h3", &input.file),
        leaf("code", format!("SHA-256 {}", input.sha256)),
    ];
    let notes = input.notes.iter().map(|note| leaf("p", note));
    let numbers = table(
        "table class='numbers'",
        &columns,
        input.numbers.iter().map(row).collect(),
    );
    element(
        "section",
        [element("header", title.into_iter().chain(notes)), numbers],
    )
}

fn table(start: &'static str, columns: &[&str], rows: Vec<Html>) -> Html {
    let head = element("tr", columns.iter().map(|it| leaf("th scope='col'", it)));
    element(start, [element("thead", [head]), element("tbody", rows)])
}

fn source(source: &Source) -> Html {
    let line = source
        .line
        .map(|line| format!(":{line}"))
        .unwrap_or_default();
    let digest = source.sha256.as_ref().map(|digest| leaf("code", digest));
    element(
        "td",
        [text(&source.file), text(line)].into_iter().chain(digest),
    )
}

fn result(result: &str) -> Html {
    let start = match result {
        "proved" => "td class='good'",
        "audited" | "error" => "td class='open'",
        _ => "td class='bad'",
    };
    leaf(start, result)
}
