package io.featuregen.spark.format.parquet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.spark.catalyst.CellCopier;
import io.featuregen.spark.catalyst.ReaderColumn;
import io.featuregen.spark.catalyst.SparkTypes;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.types.DataType;
import org.jspecify.annotations.Nullable;

/** How one column of a file is stored, and whether our decoders can read it. */
final class ColumnLayout {
  final MessageType message;
  final DataType type;

  final List<ColumnDescriptor> leaves;

  /** Where our decoders put its rows; null if they cannot read it. */
  final @Nullable ValueVector vector;

  /** For a column of single values that they can read. */
  final @Nullable ReaderColumn scalar;

  final CellCopier copier;

  ColumnLayout(Type column, DataType type) {
    this.message = new MessageType("file", column);
    this.type = type;

    this.leaves = message.getColumns();
    VectorType engineType = SparkTypes.toEngine(type);
    vector =
        engineType != null && isDecodable(engineType) ? ValueVector.unbounded(engineType) : null;
    scalar = vector != null && ReaderColumn.holds(type) ? new ReaderColumn(type) : null;
    copier = new CellCopier(type);
  }

  /** A decoder into {@link #vector}, over the pages of each leaf. */
  VectorDecoder newDecoder(PageReadStore pages) throws IOException {
    ValueVector target = requireNonNull(vector);
    VectorType engineType = target.type();
    if (scalar != null) {
      return new ScalarDecoder(
          new LeafReader(leaves.get(0), engineType.valueType(), pages.getPageReader(leaves.get(0))),
          target);
    }
    int last = leaves.size() - 1;
    List<Integer> levels = repeatedLevels(leaves.get(last).getPath());
    return new NestedDecoder(
        new LeafReader(
            leaves.get(last),
            engineType.isMap() ? engineType.mapValueType() : engineType.valueType(),
            pages.getPageReader(leaves.get(last))),
        engineType.isMap()
            ? new LeafReader(
                leaves.get(0), engineType.valueType(), pages.getPageReader(leaves.get(0)))
            : null,
        target,
        levels.get(0),
        levels.get(levels.size() - 1));
  }

  private boolean isDecodable(VectorType engineType) {
    int depth = (engineType.isStepped() ? 1 : 0) + (engineType.isSingle() ? 0 : 1);
    return leaves.size() == (engineType.isMap() ? 2 : 1)
        && leaves.stream()
            .allMatch(
                leaf ->
                    leaf.getMaxRepetitionLevel() == depth && isPlainType(leaf.getPrimitiveType()));
  }

  /** Whether the stored value is the value itself, unlike a decimal or an unsigned integer. */
  private static boolean isPlainType(PrimitiveType leaf) {
    LogicalTypeAnnotation annotation = leaf.getLogicalTypeAnnotation();
    if (annotation instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation) {
      return ((LogicalTypeAnnotation.IntLogicalTypeAnnotation) annotation).isSigned();
    }
    return leaf.getPrimitiveTypeName() != PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        && !(annotation instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation);
  }

  /** The definition level of each repeated node on a path. */
  private List<Integer> repeatedLevels(String[] path) {
    return IntStream.rangeClosed(1, path.length)
        .mapToObj(length -> Arrays.copyOf(path, length))
        .filter(prefix -> message.getType(prefix).isRepetition(Type.Repetition.REPEATED))
        .map(message::getMaxDefinitionLevel)
        .collect(toList());
  }
}
