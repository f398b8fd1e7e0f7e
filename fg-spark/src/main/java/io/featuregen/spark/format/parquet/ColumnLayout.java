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

  /**
   * The vector into which our decoders put the column's rows; null if they cannot read the column.
   */
  final @Nullable ValueVector vector;

  /**
   * Converts decoded cells to Spark's form; null unless the column holds single values that our
   * decoders can read.
   */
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

  /**
   * Returns a decoder that reads the column's leaves from the pages of a row group into {@link
   * #vector}.
   */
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

  /** Whether a leaf's stored value needs no conversion, unlike a decimal or an unsigned integer. */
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
