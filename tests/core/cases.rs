//! The small sets of files in tests/fixtures/cases.json, each with its right result.

use serde_json::{Value, json};
use tropiscope::Result;
use tropiscope::decode::{Beam, Status};
use tropiscope::detect::{File, open};
use tropiscope::job::{Settings, TuneOptions};

use crate::support::files::{gzip, orders};

/// Runs a case's verb on the files, and returns the facts that a case may state.
fn run(case: &Value, files: &[File]) -> Result<Value> {
    let options = &case["options"];
    let settings: Settings = serde_json::from_value(options.clone()).unwrap_or_default();
    let opened = open(files, &settings)?;
    if case["verb"] == "tune" {
        let mut tune = TuneOptions::default();
        tune.thetas = Some(vec![options["thetas"].as_str().unwrap().parse().unwrap()]);
        let tuning = opened.tune(&tune)?;
        let mut facts = json!(tuning.rows[0]);
        facts["utterances"] = tuning.utterances.into();
        return Ok(facts);
    }
    let theta = options["theta"].as_f64().unwrap_or(f64::INFINITY);
    let first = opened.decode_all(Beam::new(theta, None)?)?.results.remove(0);
    assert_eq!(first.status, Status::Complete, "{}", case["name"]);
    Ok(json!(first))
}

/// Returns whether an outcome is the case's right result.
fn is_right(right: &Value, outcome: &Result<Value>) -> bool {
    right.as_object().unwrap().iter().all(|(key, expected)| match (key.as_str(), outcome) {
        ("refusal", Err(error)) => error.to_string().contains(expected.as_str().unwrap()),
        ("cost", Ok(facts)) => {
            (facts[key].as_f64().unwrap() - expected.as_f64().unwrap()).abs() < 1e-4
        }
        (_, outcome) => outcome.as_ref().is_ok_and(|facts| facts[key] == *expected),
    })
}

#[test]
fn each_case_in_many_orders_plain_and_gzipped() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../fixtures/cases.json")).unwrap();
    let mut failures = Vec::new();
    for case in &cases {
        let contents = case["files"].as_object().unwrap().iter();
        let contents = contents.map(|(name, text)| (name, text.as_str().unwrap()));
        let plain = Vec::from_iter(contents.clone().map(|(name, text)| File::new(name, text)));
        let packed =
            contents.map(|(name, text)| File::new(format!("{name}.gz"), gzip(text.as_bytes())));
        let mut sets = match plain.len() {
            ..=4 => orders(&plain),
            _ => vec![plain.iter().rev().cloned().collect(), plain],
        };
        // A file that is already named as gzipped is not packed twice.
        sets.extend((!case["files"].to_string().contains(".gz")).then(|| packed.collect()));
        let mut outcomes = sets.iter().map(|files| (&files[0].name, run(case, files)));
        if let Some(wrong) = outcomes.find(|(_, outcome)| !is_right(&case["right"], outcome)) {
            failures.push(format!("{}: {wrong:?}", case["name"]));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
