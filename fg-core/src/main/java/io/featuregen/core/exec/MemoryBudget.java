package io.featuregen.core.exec;

/** How much of the heap one task may fill. Each core may be running a task. */
public final class MemoryBudget {
  private static final long HEAP_PER_CORE =
      Runtime.getRuntime().maxMemory() / Runtime.getRuntime().availableProcessors();

  /**
   * The budget in bytes for the decoded input of a batch. With many columns, larger batches are
   * faster.
   */
  public static final long INPUT_BYTES =
      Math.max(16L << 20, Math.min(64L << 20, HEAP_PER_CORE / 32));

  /**
   * The budget in bytes for a batch's inputs and results together. Intermediate buffers take a few
   * times as much.
   */
  static final long BATCH_BYTES = 2 * INPUT_BYTES;

  /** The budget in bytes for input dictionaries and the results computed from them. */
  static final long DICTIONARY_BYTES = HEAP_PER_CORE / 8;

  private MemoryBudget() {}
}
