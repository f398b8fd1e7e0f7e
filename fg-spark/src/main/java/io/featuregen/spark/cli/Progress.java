package io.featuregen.spark.cli;

import io.featuregen.core.text.Numbers;
import io.featuregen.spark.catalyst.SparkSessions;
import java.util.concurrent.TimeUnit;
import org.apache.spark.SparkStageInfo;
import org.apache.spark.api.java.JavaSparkStatusTracker;
import org.apache.spark.sql.SparkSession;

/** Prints every few seconds how many tasks of Spark's active stages are done. */
final class Progress implements AutoCloseable {
  private static final int FIRST_SECONDS = 5;

  private final Thread reporter;

  Progress(SparkSession spark, Console console) {
    JavaSparkStatusTracker tracker = SparkSessions.context(spark).statusTracker();
    reporter = new Thread(() -> report(tracker, console), "featuregen-progress");
    reporter.setDaemon(true);
    reporter.start();
  }

  @Override
  public void close() {
    reporter.interrupt();
  }

  /**
   * Prints the progress until the thread is interrupted. The pauses grow, so that a run of hours
   * does not flood its log.
   */
  private static void report(JavaSparkStatusTracker tracker, Console console) {
    try {
      for (long seconds = 0; ; ) {
        long pause = Math.min(60, FIRST_SECONDS * (1 + seconds / 60));
        TimeUnit.SECONDS.sleep(pause);
        seconds += pause;
        for (int id : tracker.getActiveStageIds()) {
          SparkStageInfo stage = tracker.getStageInfo(id);
          if (stage != null) {
            console.note(
                "  "
                    + stage.numCompletedTasks()
                    + " of "
                    + Numbers.count(stage.numTasks(), "task")
                    + " done after "
                    + seconds
                    + " s");
          }
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
