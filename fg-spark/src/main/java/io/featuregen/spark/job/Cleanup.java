package io.featuregen.spark.job;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/** Closes what a task has opened, however the task ends. */
public final class Cleanup {
  private Cleanup() {}

  public static void atTaskEnd(Closeable resource) {
    TaskCompletionListener listener =
        context -> {
          try {
            resource.close();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    TaskContext.get().addTaskCompletionListener(listener);
  }
}
