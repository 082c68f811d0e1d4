//! Findings in the Static Analysis Results Interchange Format, version 2.1.0.

use serde::Serialize;
use serde_json::{Value, json};

use crate::check::findings::{Finding, Findings};
use crate::report::{Location, counted};

/// GitHub refuses a run with more than 25,000 results, and shows the first 5,000.
const MAX_RESULTS: usize = 5000;
/// It refuses a result with more than 1,000 locations, and shows 100.
const MAX_RELATED: usize = 100;
/// It refuses a file of over 10 MB after gzip, which shrinks these results to far less than a third.
const MAX_BYTES: usize = 30_000_000;

/// Each rule's name, what it finds, and what to do.
const RULES: [[&str; 3]; 2] = [
    [
        "repeated-passage",
        "A passage occurs more than once",
        "Keep one copy and refer to it, or accept the repeat with `shingler check --update-baseline`.",
    ],
    [
        "copied-passage",
        "A passage comes from a source that must not be copied",
        "Rewrite the passage, or accept it with `shingler check --update-baseline` if you may use it.",
    ],
];

/// This is a struct because SARIF asks for the version first, and a JSON value would sort its keys.
#[derive(Serialize)]
pub(super) struct Log {
    version: &'static str,
    #[serde(rename = "$schema")]
    schema: &'static str,
    runs: [SarifRun; 1],
}

#[derive(Serialize)]
struct SarifRun {
    tool: Value,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    invocations: Vec<Value>,
    results: Vec<Value>,
}

pub(super) fn log(findings: &Findings) -> Log {
    let rules = RULES.map(|[id, finds, help]| {
        let (short, full) = (json!({ "text": finds }), json!({ "text": format!("{finds}.") }));
        json!({ "id": id, "shortDescription": short, "fullDescription": full, "help": { "text": help } })
    });
    let mut bytes = 0;
    let fits = |result: &Value| {
        bytes += result.to_string().len();
        bytes <= MAX_BYTES
    };
    let all = findings.findings.iter().map(|finding| result(finding, findings.is_failure(finding)));
    let results: Vec<Value> = all.take(MAX_RESULTS).take_while(fits).collect();
    let invocations = Vec::from_iter(truncation_notice(findings.findings.len() - results.len()));
    let tool = json!({ "driver": { "name": "shingler", "version": env!("CARGO_PKG_VERSION"), "rules": rules } });
    Log {
        version: "2.1.0",
        schema: "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        runs: [SarifRun { tool, invocations, results }],
    }
}

fn truncation_notice(left_out: usize) -> Option<Value> {
    let text = format!("Left out to fit the limits of code scanning: {}.", counted(left_out, "finding"));
    let notification = json!({ "level": "warning", "message": { "text": text } });
    (left_out > 0).then(|| json!({ "executionSuccessful": true, "toolExecutionNotifications": [notification] }))
}

fn result(finding: &Finding, is_failure: bool) -> Value {
    let mut others: Vec<_> = finding.places().skip(1).collect();
    if others.len() > MAX_RELATED {
        others.sort_by_key(|&(_, role)| role == "copy");
    }
    let related = (1..=MAX_RELATED).zip(others).map(|(id, (other, role))| {
        json!({ "id": id, "physicalLocation": physical(other), "message": { "text": format!("A {role}") } })
    });
    // In a message, square brackets make a link and braces a placeholder.
    let message = finding
        .message(0)
        .replace('\\', "\\\\")
        .replace('[', "\\[")
        .replace(']', "\\]")
        .replace('{', "{{")
        .replace('}', "}}");
    json!({
        "ruleId": finding.rule(),
        "ruleIndex": RULES.iter().position(|&[id, ..]| id == finding.rule()),
        "level": if is_failure { "error" } else { "warning" },
        "message": { "text": message },
        "locations": finding.locations.iter().take(1).map(|first| json!({ "physicalLocation": physical(first) })).collect::<Value>(),
        "relatedLocations": related.collect::<Value>(),
        "partialFingerprints": { "shingler/v1": finding.fingerprint },
    })
}

fn physical(location: &Location) -> Value {
    let escape = |byte: u8| {
        if byte.is_ascii_alphanumeric() || b"-._~/".contains(&byte) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    let uri: String = location.path.bytes().map(escape).collect();
    let artifact = if uri.starts_with('/') {
        json!({ "uri": format!("file://{uri}") })
    } else {
        json!({ "uri": uri, "uriBaseId": "%SRCROOT%" })
    };
    json!({ "artifactLocation": artifact, "region": { "startLine": location.line, "endLine": location.end_line } })
}
