package io.featuregen.spark.catalyst;

import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.RDDInfo;

/** Notices when Spark computes a part of a stage again, because its shuffle output was lost. */
public final class RecomputeWatch extends SparkListener implements AutoCloseable {
  private final SparkContext context;
  private volatile boolean recomputed;

  private RecomputeWatch(SparkContext context) {
    this.context = context;
  }

  public static RecomputeWatch start(SparkSession spark) {
    RecomputeWatch watch = new RecomputeWatch(spark.sparkContext());
    watch.context.addSparkListener(watch);
    return watch;
  }

  /** Whether Spark has recomputed any part of a stage since the watch started. */
  public boolean hasRecomputed() {
    Reflection.call(context.listenerBus(), "waitUntilEmpty", TimeUnit.MINUTES.toMillis(10));
    return recomputed;
  }

  /**
   * Notes a stage that is retried, or that refills a shuffle. A later job fills the gaps of a
   * shuffle in a new stage, which has fewer tasks than partitions.
   */
  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    StageInfo stage = event.stageInfo();
    int partitions = Reflection.list(RDDInfo.class, stage, "rddInfos").get(0).numPartitions();
    if (stage.attemptNumber() > 0
        || (stage.shuffleDepId().isDefined() && stage.numTasks() < partitions)) {
      recomputed = true;
    }
  }

  @Override
  public void close() {
    context.removeSparkListener(this);
  }
}
