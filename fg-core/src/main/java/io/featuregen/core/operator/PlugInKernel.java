package io.featuregen.core.operator;

import io.featuregen.core.column.BufferFullException;
import io.featuregen.core.column.Column;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.plugin.Kernel;

/**
 * Runs a plug-in's kernel on the engine's buffers. A faulty plug-in stops the run, so that it
 * cannot shift values into other rows.
 */
final class PlugInKernel implements EngineKernel {
  private final Kernel kernel;
  private final ValueType resultType;
  private final String subject;

  /** {@code subject} names the feature and the plug-in at the start of a message. */
  PlugInKernel(Kernel kernel, ValueType resultType, String subject) {
    this.kernel = kernel;
    this.resultType = resultType;
    this.subject = subject;
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    result.reset(resultType);
    try {
      kernel.apply(new PlugInBatch(batch), result.forPlugIns());
    } catch (BufferFullException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new FgException(subject + " failed: " + e, e);
    }
    if (result.rows() != batch.rows()) {
      throw new FgException(
          subject + " wrote " + result.rows() + " rows for a batch of " + batch.rows() + ".");
    }
  }

  private static final class PlugInBatch implements Batch {
    private final EngineBatch batch;

    PlugInBatch(EngineBatch batch) {
      this.batch = batch;
    }

    @Override
    public int rows() {
      return batch.rows();
    }

    @Override
    public Column input(int index) {
      return batch.input(index).forPlugIns();
    }

    @Override
    public void reject(int row, String value, String reason) {
      batch.reject(row, value, reason);
    }
  }
}
