//! Results as text and, with the `serde` feature, as JSON.

use tsentropy::*;

fn lynx() -> Series {
    Series::new(datasets::LYNX.map(f64::log10)).unwrap()
}

fn test_by_lag(resampling: &Resampling) -> TestResult {
    let options = SrhoOptions::default().max_lag(2);
    independence_test(&lynx(), None, &options, resampling, &Execution::default()).unwrap()
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

#[test]
fn a_test_shows_its_hypothesis_its_entries_and_its_verdict() {
    let result = test_by_lag(&Resampling::new(7).n_resamples(99));
    let text = result.to_string();
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(lines[0], result.title());
    assert_eq!(lines[1], format!("Null hypothesis: {}.", result.null_hypothesis));
    assert_eq!(lines[2], "n = 114, 99 permutation replicates, seed 7");
    assert_eq!(words(lines[4]), ["lag", "S_rho", "5%", "critical", "p-value", "adjusted", "p"]);
    let statistic = format!("{:.5}", result.statistic[0]);
    let critical = format!("{:.6}", result.critical_values(0.95).unwrap()[0]);
    assert_eq!(words(lines[6]), ["1", &statistic, &critical, "0.010", "0.010", "*"]);
    assert_eq!(lines[9], "Overall p-value 0.010: the null hypothesis is rejected at the 5% level.");
    assert_eq!(lines[10], "* Rejected at the 5% level after adjustment: lags 1, 2.");
}

#[test]
fn lag_zero_of_a_conditional_test_has_no_direction() {
    let mut result = test_by_lag(&Resampling::new(7).n_resamples(19));
    result.conditioned_on = vec!["y at lag 1".to_owned()];
    assert!(!result.to_string().contains("no direction"));
    result.labels = Labels::Lags(vec![0, 1]);
    let text = result.to_string();
    assert!(text.contains("no direction") && !text.contains("negative"), "{text}");
}

#[test]
fn the_innovation_test_shows_its_parts_and_its_notes_within_80_columns() {
    let options = InnovationOptions::default().max_lag(3);
    let result = innovation_test(&lynx(), &options, &Resampling::new(1), &Execution::default());
    let result = result.unwrap();
    let text = result.to_string();
    assert!(text.lines().all(|line| line.chars().count() <= 80), "{text}");
    assert!(text.contains("Their own p-values: fine (local shape)"), "{text}");
    assert!(result.notes.iter().any(|note| note.len() > 80));
    assert!(text.replace('\n', " ").ends_with(&result.notes.join(" ")), "{text}");
}

#[test]
fn the_verdict_turns_at_five_percent() {
    let verdict = |n_resamples| test_by_lag(&Resampling::new(7).n_resamples(n_resamples));
    assert!(verdict(19).to_string().contains("is rejected at the 5% level."));
    assert!(verdict(18).to_string().ends_with("is not rejected at the 5% level."));
}

#[test]
fn every_kind_of_label_gets_a_row_per_entry() {
    let x = lynx();
    let few = Resampling::new(1).n_resamples(9);
    let execution = Execution::default();
    let results = [
        asymptotic_bds_test(&x, &BdsOptions::default(), Convention::Tseries, &execution),
        redundancy_test(&x, &RedundancyOptions::default(), &few, &execution),
        rank_bds_test(&x, &RankBdsOptions::default(), &few, &execution),
        arch_copula_test(&x, &few, &execution),
    ];
    for result in results.map(Result::unwrap) {
        let text = result.to_string();
        let is_rule = |line: &&str| line.starts_with("---");
        let rows = text.lines().skip(6).take_while(|line| !is_rule(line));
        assert_eq!(rows.count(), result.statistic.len(), "{text}");
        assert_eq!(text.matches("Warning: ").count(), result.warnings.len());
    }
}

#[test]
fn a_two_sided_test_shows_the_quantiles_of_both_tails() {
    let options = DeltaOptions::default().max_lag(2).alternative(Tail::TwoSided);
    let resampling = Resampling::new(1).n_resamples(39);
    let result = delta_test(&lynx(), &options, &resampling, &Execution::default()).unwrap();
    let text = result.to_string();
    let headings = text.lines().find(|line| line.starts_with("lag")).unwrap();
    assert_eq!(words(headings), ["lag", "delta", "2.5%", "97.5%", "p-value", "adjusted", "p"]);
}

#[test]
fn estimates_show_their_numbers() {
    let x = lynx();
    let execution = Execution::default();
    let s = srho(&x, None, &SrhoOptions::default(), &execution).unwrap();
    assert!(s.to_string().contains(&format!(" 1  {:.5}\n", s.statistic[0])));
    // R's ar(log10(lynx)) has order 11 and a first coefficient of 1.1387.
    let fit = fit_ar(&x, &ArOptions::default(), &execution).unwrap().to_string();
    assert!(fit.starts_with("AR(11)") && fit.contains(" 1.139\n"), "{fit}");
    let bandwidth = Bandwidth::new(0.25, Some(2e7), None).unwrap();
    assert_eq!(bandwidth.to_string(), "h_x = 0.2500, h_y = 2.000e+07");
}

#[cfg(feature = "serde")]
#[test]
fn results_serialize_under_the_names_of_their_fields() {
    use serde_json::{json, to_value};

    let result = test_by_lag(&Resampling::new(7).n_resamples(99));
    let found = to_value(&result).unwrap();
    assert_eq!(found["labels"], json!({ "lags": [1, 2] }));
    assert_eq!(found["tails"], json!(["upper", "upper"]));
    assert_eq!(found["statistic"], json!(result.statistic));
    assert_eq!(found["pvalue"], json!([0.01, 0.01]));
    assert_eq!(found["null_distribution"]["seed"], 7);

    let execution = Execution::default();
    let s = srho(&lynx(), None, &SrhoOptions::default(), &execution).unwrap();
    assert_eq!(to_value(&s).unwrap()["lags"], json!(s.lags));
    let fit = fit_ar(&lynx(), &ArOptions::default(), &execution).unwrap();
    assert_eq!(to_value(&fit).unwrap()["coefficients"], json!(fit.coefficients));
    assert_eq!(to_value(Bandwidth::new(0.25, None, None).unwrap()).unwrap()["h_x"], 0.25);
}
