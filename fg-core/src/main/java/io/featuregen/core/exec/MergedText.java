package io.featuregen.core.exec;

import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.plan.MergedLayout;
import io.featuregen.core.text.NumberText;
import java.util.List;

/** Joins the features of a row into the one string that EasyRec's RTP inputs read. */
final class MergedText {

  private final List<EncodedVector> features;
  private final ValueVector result = new ValueVector(VectorType.scalar(ValueType.STRING));

  private final EncodedVector output = new EncodedVector(result);

  MergedText(List<EncodedVector> features) {
    this.features = features;
  }

  EncodedVector result() {
    return output;
  }

  void merge(Encoding flat) {
    int rows = flat.entries();
    output.update(flat);
    result.reset();
    ValueBuffer text = result.column().values();
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < features.size(); i++) {
        if (i > 0) {
          text.append(MergedLayout.BETWEEN_FEATURES);
        }
        int[] ids = features.get(i).ids();
        append(features.get(i).entries(), ids == null ? row : ids[row], text);
      }
      text.endText();
      result.column().endRow();
    }
  }

  private static void append(ValueVector feature, int row, ValueBuffer text) {
    ColumnBuffer column = feature.column();
    for (int element = feature.firstElement(row); element < feature.endElement(row); element++) {
      if (element > feature.firstElement(row)) {
        text.append(MergedLayout.BETWEEN_VALUES);
      }
      for (int i = column.start(element); i < column.end(element); i++) {
        if (i > column.start(element)) {
          text.append(
              feature.type().isStepped() ? MergedLayout.WITHIN_STEP : MergedLayout.BETWEEN_VALUES);
        }
        NumberText.append(column.values(), i, text);
        if (column.hasMapValues()) {
          text.append(MergedLayout.BEFORE_WEIGHT);
          NumberText.append(column.mapValues(), i, text);
        }
      }
    }
  }
}
