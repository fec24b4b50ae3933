//! Drawing replicates on several threads, within the limits of time and memory.

use super::design::Design;
use super::queue::{Batch, Queue};
use super::resampling::Resampling;
use crate::base::cost::Cost;
use crate::base::error::require_between;
use crate::base::execution::Context;
use crate::base::memory;
use crate::base::random::Stream;
use crate::base::sample::Sample;
use crate::null::{Draw, Generator, NullModel, Reseasoned, Setting};
use crate::statistic::Blocks;
use crate::{Result, limits};

/// The seconds of work that a thread takes at a time.
const BATCH_SECONDS: f64 = 2e-4;
const MOST_BLOCKS_PER_BATCH: usize = 1024;
/// The working memory beyond which threads share the lags of a few replicates instead of each
/// holding its own.
const MEMORY_BUDGET: usize = 160 << 20;
/// What a null model may take for each observation while it is prepared.
const PREPARATION_BYTES: usize = 48;

/// What is to be made of each replicate.
#[derive(Clone, Copy)]
pub(crate) struct Task {
    /// The numbers that it yields.
    pub(crate) width: usize,
    pub(crate) cost: Cost,
    pub(crate) blocks: Blocks,
    /// The farthest lag that it looks at.
    pub(crate) max_lag: usize,
}

/// A request for replicates that has passed every limit.
pub(crate) struct Plan<'a> {
    model: Box<dyn NullModel>,
    data: Sample<'a>,
    setting: Setting,
    task: Task,
    draw_cost: Cost,
}

/// What one thread keeps from block to block.
#[derive(Default)]
struct Workspace<S> {
    draws: Vec<Draw>,
    scratch: S,
}

impl<'a> Plan<'a> {
    pub(crate) fn new(
        data: Sample<'a>,
        task: Task,
        design: &Design,
        resampling: &Resampling,
    ) -> Result<Self> {
        let model = resampling.null.as_ref().unwrap_or(&design.default_null).model();
        model.accepts().check(data, &format!("the {} null", model.name()))?;
        require_between("n_resamples", resampling.n_resamples, 1, limits::REPLICATES)?;
        let count = model.replicates(resampling.n_resamples, data);
        require_between("the number of replicates", count, 1, limits::STORED_VALUES)?;
        let setting = Setting {
            seed: resampling.seed,
            n_resamples: count,
            max_lag: task.max_lag,
            min_ar_order: design.min_ar_order,
        };
        let draw_cost = model.cost(data, setting)?;
        let plan = Self { model, data, setting, task, draw_cost };

        limits::check(
            "the number of values to store",
            count as f64 * task.width as f64,
            limits::STORED_VALUES as f64,
            "lower n_resamples or max_lag",
        )?;
        limits::check_time(
            plan.seconds(),
            "lower n_resamples or max_lag, or use a shorter series",
        )?;
        Ok(plan)
    }

    /// The number of replicates.
    pub(crate) fn count(&self) -> usize {
        self.setting.n_resamples
    }

    pub(super) fn null_name(&self) -> &'static str {
        self.model.name()
    }

    fn seconds_per_replicate(&self) -> f64 {
        (self.task.cost + self.draw_cost).seconds
    }

    /// The time of the data and all replicates, on one thread.
    pub(crate) fn seconds(&self) -> f64 {
        self.seconds_per_replicate() * (self.count() + 1) as f64
    }

    fn block_size(&self) -> usize {
        self.task.blocks.size.min(self.count())
    }

    /// The memory that it takes to work on one block.
    fn bytes_per_block(&self) -> usize {
        let draws = self.draw_cost.bytes.saturating_mul(self.block_size());
        self.task.cost.bytes.saturating_add(draws)
    }

    /// How many blocks are worked on at once.
    fn concurrent_blocks(&self, threads: usize) -> usize {
        if self.task.blocks.in_order {
            return 1;
        }
        let blocks = self.count().div_ceil(self.block_size());
        let affordable = (MEMORY_BUDGET / self.bytes_per_block().max(1)).max(2);
        threads.min(blocks).min(affordable)
    }

    /// Enough whole blocks that threads seldom meet at the queue.
    fn rows_per_batch(&self) -> usize {
        let seconds_per_block = self.seconds_per_replicate() * self.block_size() as f64;
        let blocks = (BATCH_SECONDS / seconds_per_block) as usize;
        blocks.clamp(1, MOST_BLOCKS_PER_BATCH) * self.block_size()
    }

    fn working_bytes(&self, threads: usize) -> usize {
        let drawing = self.bytes_per_block().saturating_mul(self.concurrent_blocks(threads));
        drawing.saturating_add(PREPARATION_BYTES * self.data.n())
    }

    pub(crate) fn prepare(&self, ctx: Context<'_>) -> Result<Box<dyn Generator + '_>> {
        memory::ensure(self.working_bytes(ctx.threads))?;
        ctx.expect_replicates(self.count());
        Reseasoned::wrap(self.model.prepare(self.data, self.setting, ctx)?, self.data, ctx)
    }

    /// Lets `record` fill the rows of `matrix` from their replicates, a block at a time.
    pub(crate) fn fill<S: Default>(
        &self,
        generator: &dyn Generator,
        matrix: &mut [f64],
        ctx: Context<'_>,
        record: impl Fn(&[Sample<'_>], &mut S, Context<'_>, &mut [f64]) -> Result<()> + Sync,
    ) -> Result<()> {
        let queue = Queue::new(matrix, self.task.width, self.rows_per_batch());
        let concurrent = self.concurrent_blocks(ctx.threads);
        // Threads that get no block of their own help within the blocks.
        let within_block = if concurrent < ctx.threads { ctx } else { ctx.serial() };
        ctx.map(concurrent, |_| {
            let mut workspace = Workspace::default();
            while let Some(batch) = queue.take() {
                let first = batch.first;
                let filled =
                    self.fill_batch(generator, batch, &mut workspace, within_block, &record);
                if let Err(error) = filled {
                    queue.fail(first, error);
                }
            }
            Ok(())
        })?;
        queue.outcome()
    }

    fn fill_batch<S>(
        &self,
        generator: &dyn Generator,
        batch: Batch<'_>,
        workspace: &mut Workspace<S>,
        ctx: Context<'_>,
        record: impl Fn(&[Sample<'_>], &mut S, Context<'_>, &mut [f64]) -> Result<()>,
    ) -> Result<()> {
        let Workspace { draws, scratch } = workspace;
        let mut first = batch.first;
        for rows in batch.rows.chunks_mut(self.block_size() * self.task.width) {
            draws.resize_with(rows.len() / self.task.width, Draw::default);
            ctx.for_each(draws, |offset, draw| {
                let index = first + offset;
                let mut stream = Stream::replicate(self.setting.seed, index as u64);
                generator.draw(index, &mut stream, ctx, draw)
            })?;
            let samples: Vec<Sample> = draws.iter().map(|draw| draw.sample(self.data)).collect();
            record(&samples, scratch, ctx, rows)?;
            first += samples.len();
        }
        ctx.finish_replicates(first - batch.first);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Execution;

    /// A plan for 1,000 permutations of 100 values, each of which takes 0.4 µs and 1,600 bytes.
    fn plan(cost: Cost, blocks: Blocks) -> Plan<'static> {
        let task = Task { width: 1, cost, blocks, max_lag: 1 };
        let resampling = Resampling::new(1).n_resamples(1000);
        let design = Design::serial_independence("");
        Plan::new(Sample::single(&[0.0; 100]), task, &design, &resampling).unwrap()
    }

    #[test]
    fn threads_are_bounded_by_the_blocks_and_by_memory() {
        let concurrent = |bytes, blocks| plan(Cost::new(0.0, bytes), blocks).concurrent_blocks(8);
        assert_eq!(concurrent(0, Blocks::of(1)), 8);
        assert_eq!(concurrent(0, Blocks::of(400)), 3);
        assert_eq!(concurrent(0, Blocks::of(4).in_order()), 1);
        assert_eq!(concurrent(30 << 20, Blocks::of(1)), 5);
        assert_eq!(concurrent(usize::MAX, Blocks::of(1)), 2);
    }

    #[test]
    fn a_block_may_use_the_threads_only_if_some_have_no_block() {
        for (blocks, expected) in [(Blocks::of(1), 1.0), (Blocks::of(500), 3.0)] {
            let plan = plan(Cost::new(0.0, 0), blocks);
            let mut threads = [0.0; 1000];
            let filled = Execution::default().workers(3).run(1.0, |ctx| {
                plan.fill(&*plan.prepare(ctx)?, &mut threads, ctx, |_, (), ctx, rows| {
                    rows.fill(ctx.threads as f64);
                    Ok(())
                })
            });
            assert_eq!(filled, Ok(()));
            assert_eq!(threads, [expected; 1000]);
        }
    }

    #[test]
    fn a_model_hears_of_the_least_order_that_the_design_allows() {
        let Plan { data, task, setting, .. } = plan(Cost::new(0.0, 0), Blocks::of(1));
        assert_eq!(setting.min_ar_order, 0);
        let design = Design::serial_independence("").min_ar_order(2);
        let plan = Plan::new(data, task, &design, &Resampling::new(1)).unwrap();
        assert_eq!(plan.setting.min_ar_order, 2);
    }

    #[test]
    fn a_batch_is_whole_blocks_that_take_a_fifth_of_a_millisecond() {
        let rows = |seconds, size| plan(Cost::new(seconds, 0), Blocks::of(size)).rows_per_batch();
        assert_eq!(rows(1.0, 1), 1);
        assert_eq!(rows(1e-5, 1), 19);
        assert_eq!(rows(1e-5, 4), 16);
        assert_eq!(rows(1e-5, usize::MAX), 1000);
    }

    #[test]
    fn the_estimates_count_the_data_the_draws_and_every_thread() {
        let plan = plan(Cost::new(6e-7, 500), Blocks::of(10));
        assert!((plan.seconds() - 1001e-6).abs() < 1e-12);
        assert_eq!(plan.working_bytes(3), 3 * (500 + 10 * 1600) + 4800);
    }
}
