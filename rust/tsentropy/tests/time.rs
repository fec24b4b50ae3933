//! Gaps, segments and seasons, as a user of the crate meets them.

use tsentropy::{
    ArOptions, BdsOptions, Convention, Error, Execution, InnovationOptions, Null, RankBdsOptions,
    Resampling, Result, Series, SrhoOptions, TestResult, Timeline, Warning, asymptotic_bds_test,
    bds_test, datasets, fit_ar, independence_test, innovation_test, rank_bds_test, srho,
    surrogates,
};

/// The sunspot numbers, with every seventh year and one decade missing.
fn gappy() -> Vec<f64> {
    let is_lost = |t: usize| t % 7 == 3 || (100..110).contains(&t);
    let years = datasets::SUNSPOTS.iter().enumerate();
    years.map(|(t, spots)| if is_lost(t) { f64::NAN } else { spots.sqrt() }).collect()
}

fn options() -> SrhoOptions {
    SrhoOptions::default().max_lag(3)
}

fn resampling() -> Resampling {
    Resampling::new(1).n_resamples(39)
}

fn test(x: &Series, y: Option<&Series>) -> Result<TestResult> {
    independence_test(x, y, &options(), &resampling(), &Execution::default())
}

#[test]
fn nan_and_times_say_the_same() -> Result<()> {
    let observed = (1700..).zip(gappy()).filter(|(_, value)| !value.is_nan());
    let (years, values): (Vec<i64>, Vec<f64>) = observed.unzip();
    let timed = Series::new(values.clone())?.at(Timeline::new(years)?)?;
    let result = test(&timed, None)?;
    assert_eq!(result, test(&Series::with_gaps(gappy())?, None)?);
    assert_ne!(result.statistic, test(&Series::new(values)?, None)?.statistic);
    assert!(result.to_string().contains("n = 240, 49 missing"), "{result}");
    assert!(timed.at(Timeline::new(0..5)?).is_err());
    Ok(())
}

#[test]
fn two_series_are_paired_by_their_times() -> Result<()> {
    let later = [&[f64::NAN; 2][..], &gappy()].concat();
    let (x, y) = (Series::with_gaps(gappy())?, Series::with_gaps(later)?);
    let found = srho(&x, Some(&y), &options(), &Execution::default())?;
    let peak = found.statistic.iter().zip(found.lags).max_by(|a, b| a.0.total_cmp(b.0));
    assert_eq!(peak.map(|(_, lag)| lag), Some(2));
    assert!(test(&x, Some(&y))?.to_string().contains("At a positive lag x leads y"));
    Ok(())
}

#[test]
fn any_number_of_threads_gives_the_same_result() -> Result<()> {
    let trials = Series::segments(gappy().chunks(50))?;
    let seasonal = Series::with_gaps(gappy())?.without_season(&[11.1], &Execution::default())?;
    for x in [trials, seasonal] {
        let on = |workers: usize| -> Result<[TestResult; 3]> {
            let execution = Execution::default().workers(workers);
            let lags = InnovationOptions::default().max_lag(2);
            Ok([
                independence_test(&x, Some(&x), &options(), &resampling(), &execution)?,
                innovation_test(&x, &lags, &resampling(), &execution)?,
                bds_test(&x, &BdsOptions::default(), &resampling(), &execution)?,
            ])
        };
        assert_eq!(on(1)?, on(3)?);
    }
    Ok(())
}

#[test]
fn a_permutation_stays_within_each_segment() -> Result<()> {
    let x = Series::segments([[1.0, 2.0, 3.0, 4.0], [11.0, f64::NAN, 13.0, 14.0]])?;
    for row in surrogates(&x, &resampling(), &Execution::default())?.rows() {
        assert_eq!([row[..4].iter().sum::<f64>(), row[4..].iter().sum()], [10.0, 38.0]);
    }
    Ok(())
}

#[test]
fn a_fit_has_a_residual_for_each_complete_row() -> Result<()> {
    let x = Series::with_gaps(gappy())?;
    let fit = fit_ar(&x, &ArOptions::default().max_order(2), &Execution::default())?;
    let complete = gappy().windows(3).filter(|row| row.iter().all(|v| !v.is_nan())).count();
    assert_eq!((fit.order(), fit.residuals.len()), (2, x.values().len()));
    assert_eq!(fit.residuals.iter().filter(|e| !e.is_nan()).count(), complete);
    Ok(())
}

#[test]
fn what_has_no_form_for_gaps_says_so() -> Result<()> {
    let (x, execution) = (Series::with_gaps(gappy())?, Execution::default());
    for error in [
        rank_bds_test(&x, &RankBdsOptions::default(), &resampling(), &execution).err(),
        asymptotic_bds_test(&x, &BdsOptions::default(), Convention::Tseries, &execution).err(),
        surrogates(&x, &resampling().null(Null::Fourier), &execution).err(),
    ] {
        assert!(matches!(error, Some(Error::Gaps { .. })), "{error:?}");
    }
    Ok(())
}

#[test]
fn a_code_for_a_missing_value_is_in_the_warnings() -> Result<()> {
    let mut values = datasets::LYNX.map(f64::log10);
    values[30] = -999.0;
    let warnings = test(&Series::new(values)?, None)?.warnings;
    assert!(matches!(warnings[..], [Warning::Outliers { value: -999.0, count: 1, first: 30, .. }]));
    values[30] = f64::NAN;
    assert!(test(&Series::with_gaps(values)?, None)?.warnings.is_empty());
    Ok(())
}
