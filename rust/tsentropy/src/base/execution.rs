//! Threads, progress and cancellation.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use rayon::prelude::*;

use crate::base::error::require_between;
use crate::base::isa::{Isa, Kernel};
use crate::base::sorting::radix_order;
use crate::base::{memory, threads};
use crate::{Error, Result, limits};

/// How often the calling thread reports to the monitor.
const POLL: Duration = Duration::from_millis(50);
/// The least work, in seconds, that repays starting another thread.
const WORK_PER_THREAD: f64 = 3e-4;
/// The address space that a thread's stack takes.
const STACK_BYTES: usize = 2 << 20;
/// One block for thousands of stacks could be refused where each by itself is not.
const PROBED_STACKS: usize = 64;
/// The room beside the stacks, as a thread that starts in the last of the address space aborts at its
/// first allocation. No idle arena of glibc's holds that much, so the system is really asked.
const HEADROOM_BYTES: usize = 64 << 20;

/// Receives (replicates done, replicates in all) and says whether to go on.
type Monitor<'a> = &'a dyn Fn(usize, usize) -> ControlFlow<()>;

/// How a computation runs. The number of workers never changes a result.
///
/// Each call starts its own threads and waits for them to end, so it is safe to fork between calls.
#[derive(Clone, Copy, Default)]
pub struct Execution<'a> {
    workers: Option<usize>,
    kernel: Option<Kernel>,
    monitor: Option<Monitor<'a>>,
    /// Whether its replicates are left out of the progress.
    is_unreported: bool,
}

impl<'a> Execution<'a> {
    /// The most threads to use. By default, the CPUs that the process may use, or fewer if
    /// `RAYON_NUM_THREADS` or `OMP_NUM_THREADS` says so.
    #[must_use]
    pub fn workers(mut self, workers: impl Into<Option<usize>>) -> Self {
        self.workers = workers.into();
        self
    }

    /// The instruction set to use. By default, the widest that the CPU has.
    #[must_use]
    pub fn kernel(mut self, kernel: impl Into<Option<Kernel>>) -> Self {
        self.kernel = kernel.into();
        self
    }

    /// A function that the calling thread runs every 50 ms, and once at the end, with the
    /// replicates done and their total (0 if there are none). `Break` cancels the computation.
    #[must_use]
    pub fn monitor(mut self, monitor: &'a dyn Fn(usize, usize) -> ControlFlow<()>) -> Self {
        self.monitor = Some(monitor);
        self
    }

    /// The number of threads that a long computation will use.
    pub fn threads(&self) -> usize {
        self.workers.unwrap_or_else(threads::default_count)
    }

    /// For work that the caller did not ask for. The monitor can still cancel it.
    pub(crate) fn unreported(self) -> Self {
        Self { is_unreported: true, ..self }
    }

    /// Runs `job`, which should take about `seconds` on one thread.
    pub(crate) fn run<T: Send>(
        &self,
        seconds: f64,
        job: impl FnOnce(Context<'_>) -> Result<T> + Send,
    ) -> Result<T> {
        if let Some(workers) = self.workers {
            require_between("workers", workers, 1, limits::WORKERS)?;
        }
        let worthwhile = ((seconds / WORK_PER_THREAD) as usize).max(1);
        let threads = if worthwhile == 1 { 1 } else { self.threads().min(worthwhile) };
        let signals = Signals::default();
        let isa = Isa::new(self.kernel)?;
        let context = Context { signals: &signals, threads, isa, reported: !self.is_unreported };
        if threads == 1 && self.monitor.is_none() {
            return job(context);
        }
        memory::ensure(threads.min(PROBED_STACKS) * STACK_BYTES + HEADROOM_BYTES)?;
        let (sender, receiver) = mpsc::channel();
        let outcome = threads::with_pool(threads, |pool| {
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| drop(sender.send(job(context))));
                loop {
                    match receiver.recv_timeout(POLL) {
                        Ok(outcome) => return outcome,
                        Err(RecvTimeoutError::Timeout) => self.report(&signals),
                        // The job panicked, and the scope passes that on.
                        Err(RecvTimeoutError::Disconnected) => return Err(Error::Cancelled),
                    }
                }
            })
        })?;
        if outcome.is_ok() && !self.is_unreported {
            self.report(&signals);
        }
        context.check().and(outcome)
    }

    fn report(&self, signals: &Signals) {
        if let Some(monitor) = self.monitor
            && !signals.cancelled.load(Relaxed)
            && monitor(signals.done.load(Relaxed), signals.total.load(Relaxed)).is_break()
        {
            signals.cancelled.store(true, Relaxed);
        }
    }
}

/// What the calling thread and the workers tell each other.
#[derive(Default)]
struct Signals {
    cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
}

/// A running computation's view of its [`Execution`]: its threads, and whether to stop.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    signals: &'a Signals,
    pub(crate) threads: usize,
    pub(crate) isa: Isa,
    /// Whether its replicates count as progress.
    reported: bool,
}

impl Context<'_> {
    /// Every long loop calls this at least ten times a second.
    ///
    /// # Errors
    /// [`Error::Cancelled`] once the monitor has asked to stop.
    #[inline]
    pub fn check(self) -> Result<()> {
        if self.signals.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The context for work nested in a loop that already fills the threads.
    #[must_use]
    pub fn serial(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// The context for draws that the caller did not ask for, and that progress leaves out.
    pub(crate) fn unreported(self) -> Self {
        Self { reported: false, ..self }
    }

    pub(crate) fn expect_replicates(self, total: usize) {
        if self.reported {
            self.signals.total.store(total, Relaxed);
        }
    }

    pub(crate) fn finish_replicates(self, count: usize) {
        if self.reported {
            self.signals.done.fetch_add(count, Relaxed);
        }
    }

    /// `task(0)`, ..., `task(count - 1)` in order, so that a sum of them has the same bits on any
    /// number of threads. The tasks share whatever threads the driver has left idle.
    ///
    /// # Errors
    /// If a task fails, or the computation is cancelled.
    pub fn map<T: Send>(
        self,
        count: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let checked = |index| self.check().and_then(|()| task(index));
        if self.threads == 1 || count == 1 {
            (0..count).map(checked).collect()
        } else {
            (0..count).into_par_iter().map(checked).collect()
        }
    }

    /// Runs `task` on each item with its position. An error is that of the first item to fail,
    /// whatever the threads.
    pub(crate) fn for_each<T: Send>(
        self,
        items: &mut [T],
        task: impl Fn(usize, &mut T) -> Result<()> + Sync,
    ) -> Result<()> {
        let failure = |(position, item)| self.check().and_then(|()| task(position, item)).err();
        let first_failure = if self.threads == 1 || items.len() == 1 {
            items.iter_mut().enumerate().find_map(failure)
        } else {
            items.par_iter_mut().enumerate().find_map_first(failure)
        };
        first_failure.map_or(Ok(()), Err)
    }

    /// An unstable sort that can be cancelled.
    pub(crate) fn sort_by<T>(
        self,
        items: &mut [T],
        order: impl Fn(&T, &T) -> std::cmp::Ordering + Copy,
    ) -> Result<()> {
        self.check()?;
        if items.len() <= 1 << 19 {
            items.sort_unstable_by(order);
            return Ok(());
        }
        let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
        self.sort_by(low, order)?;
        self.sort_by(high, order)
    }

    pub(crate) fn sorted(self, values: &[f64]) -> Result<Vec<f64>> {
        self.check()?;
        if let Some(order) = radix_order(values) {
            return Ok(order.map(|at| values[at as usize]).collect());
        }
        let mut sorted = values.to_vec();
        self.sort_by(&mut sorted, f64::total_cmp)?;
        Ok(sorted)
    }
}

#[cfg(test)]
impl Context<'static> {
    /// One serial context for each kernel that this CPU has, and one for the widest vectors.
    pub(crate) fn each_kernel() -> impl Iterator<Item = Self> {
        static SIGNALS: std::sync::LazyLock<Signals> = std::sync::LazyLock::new(Signals::default);
        let isas = Kernel::available().into_iter().map(|kernel| Isa::new(Some(kernel)).unwrap());
        let isas = isas.chain([Isa::SixteenLanes]);
        isas.map(|isa| Context { signals: &SIGNALS, threads: 1, isa, reported: true })
    }

    pub(crate) fn for_test() -> Self {
        Self::each_kernel().next().unwrap()
    }
}
