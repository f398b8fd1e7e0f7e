package io.featuregen.spark.job;

import io.featuregen.core.FgHandler;
import io.featuregen.core.plan.Layout;
import java.io.Serializable;
import org.apache.spark.sql.types.StructType;

/** All that a task needs to know of its job. It is broadcast, so each executor compiles it once. */
final class TaskSpec implements Serializable {
  private static final long serialVersionUID = 1L;

  final FgHandler handler;
  final StructType schema;
  final Layout layout;
  final Policy policy;
  final int[] reserves;

  TaskSpec(Binding binding, StructType schema, Policy policy) {
    this.handler = binding.handler();
    this.schema = schema;
    this.layout = binding.layout();
    this.policy = policy;
    this.reserves =
        binding.reserves().stream().map(Reserve::column).mapToInt(schema::fieldIndex).toArray();
  }
}
