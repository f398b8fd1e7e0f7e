package io.featuregen.spark.task;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Closes what a task has opened, however the task ends. */
public final class TaskCleanup implements Closeable, TaskCompletionListener {
  private @Nullable Closeable resource;

  private TaskCleanup(Closeable resource) {
    this.resource = resource;
  }

  /**
   * Arranges for a resource to be closed when the current task ends. Closing the returned handle
   * closes the resource early, and lets it be garbage collected.
   */
  public static Closeable atTaskEnd(Closeable resource) {
    TaskCleanup cleanup = new TaskCleanup(resource);
    TaskContext.get().addTaskCompletionListener(cleanup);
    return cleanup;
  }

  @Override
  public void onTaskCompletion(TaskContext context) {
    try {
      close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    Closeable open = resource;
    resource = null;
    if (open != null) {
      open.close();
    }
  }
}
