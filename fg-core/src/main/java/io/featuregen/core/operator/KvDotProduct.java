package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Weights;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.KeyIndex;
import io.featuregen.core.text.NumberParser;

/** {@code kv_dot_product}: the sum, over the keys of both sides, of the product of the weights. */
final class KvDotProduct implements EngineKernel {
  private final ValueType precision;
  private final KeyIndex querySearch = new KeyIndex();
  private final KeyIndex documentSearch = new KeyIndex();
  private final NumberParser number = new NumberParser();

  private KvDotProduct(ValueType precision) {
    this.precision = precision;
  }

  static Definition define(SpecReader spec) {
    String written = spec.string("kv_delimiter", "");
    Delimiter delimiter = Delimiter.exactly(written.isEmpty() ? ":" : written);
    Output output = Output.score(spec).implicitDefault("0");
    return new Definition(
        asList(
            Input.of(spec, "query", InputForm.ENTRIES).keysEndingAt(delimiter),
            Input.of(spec, "document", InputForm.ENTRIES).keysEndingAt(delimiter)),
        () -> new KvDotProduct(output.valueType()),
        output);
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    ColumnBuffer query = batch.input(0);
    ColumnBuffer document = batch.input(1);
    querySearch.reset(query);
    documentSearch.reset(document);
    result.reset(ValueType.DOUBLE);
    for (int row = 0; row < batch.rows(); row++) {
      if (!query.isEmpty(row) && !document.isEmpty(row)) {
        result.values().addDouble(product(query, document, row, batch));
      }
      result.endRow();
    }
  }

  private double product(ColumnBuffer query, ColumnBuffer document, int row, EngineBatch batch) {
    double sum = 0;
    for (int i = query.start(row); i < query.end(row); i++) {
      int found = documentSearch.lastIndexOf(row, query.values(), i);
      if (found >= 0 && querySearch.lastIndexOf(row, query.values(), i) == i) {
        sum +=
            Weights.of(number, query.mapValues(), i, precision, batch, row)
                * Weights.of(number, document.mapValues(), found, precision, batch, row);
      }
    }
    return sum;
  }
}
