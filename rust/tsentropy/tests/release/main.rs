//! The program of release c413446 compiles, and sees what it saw then.
//!
//! Draws match exactly. Statistics match to `tol` and p-values to two replicates, which leaves room
//! to tune the kernels. `scripts/pin-release` writes `expected.tsv` with that release.

mod program;

const TOL: f64 = 1e-3;

fn numbers(list: &str) -> Vec<f64> {
    list.trim_matches(['[', ']']).split(", ").map(|number| number.parse().unwrap()).collect()
}

fn columns(line: &str) -> [&str; 3] {
    line.split('\t').collect::<Vec<_>>().try_into().unwrap()
}

/// The release gave `excess` a hypothesis that it does not test.
fn corrected(line: &str) -> String {
    if columns(line)[1] != "excess" {
        return line.to_owned();
    }
    line.replace("a linear process with independent innovations", "a linear Gaussian process")
}

#[test]
fn the_released_program_sees_the_same() {
    let transcript = program::observe().unwrap().0;
    let expected = include_str!("expected.tsv");
    assert_eq!(transcript.lines().count(), expected.lines().count());

    for (found_line, expected_line) in transcript.lines().zip(expected.lines()) {
        let [kind, name, expected] = columns(expected_line);
        if kind == "exact" {
            assert_eq!(found_line, corrected(expected_line));
            continue;
        }
        let found = numbers(columns(found_line)[2]);
        let expected = numbers(expected);
        assert_eq!(found.len(), expected.len(), "{name}");
        for (found, expected) in found.into_iter().zip(expected) {
            let allowed = match kind {
                "pvalue" => 2.001 / (program::REPLICATES + 1) as f64,
                _ => TOL * expected.abs(),
            };
            assert!((found - expected).abs() <= allowed, "{name}: {found} for {expected}");
        }
    }
}
