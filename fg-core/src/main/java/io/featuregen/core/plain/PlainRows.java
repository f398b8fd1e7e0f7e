package io.featuregen.core.plain;

import static java.util.Objects.requireNonNull;

import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.ValueVector;
import io.featuregen.core.column.VectorType;
import io.featuregen.core.error.FgException;
import io.featuregen.core.exec.ColumnLoader;
import io.featuregen.core.plan.ColumnUses;
import io.featuregen.core.plan.DeclaredColumns;
import io.featuregen.core.plan.Plan;
import io.featuregen.core.plan.SchemaField;
import io.featuregen.core.plan.SqlType;
import io.featuregen.core.plan.TypeGuess;
import io.featuregen.core.text.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.RandomAccess;

/** Columns of plain Java values as a source of rows. A column of length 1 is repeated. */
public final class PlainRows {
  /** The type that stands for a column which no feature reads. */
  private static final SqlType UNREAD = SqlType.of(VectorType.scalar(ValueType.STRING));

  private final Map<String, ? extends List<?>> columns;
  private final int rows;

  public PlainRows(Map<String, ? extends List<?>> columns) {
    this.columns = columns;
    int longest = columns.values().stream().mapToInt(List::size).max().orElse(0);
    boolean noRows = longest == 1 && columns.values().stream().anyMatch(List::isEmpty);
    this.rows = noRows ? 0 : longest;
    columns.forEach(
        (name, values) -> {
          if (values.size() != rows && values.size() != 1) {
            throw new FgException(
                "Input "
                    + Messages.quote(name)
                    + " has "
                    + values.size()
                    + " rows, but another has "
                    + rows
                    + ".");
          }
        });
  }

  public int rows() {
    return rows;
  }

  /** The columns, with the narrowest types that hold all their values. */
  public List<SchemaField> schema() {
    List<SchemaField> schema = new ArrayList<>();
    columns.forEach(
        (name, cells) -> schema.add(PlainTypes.infer(name, cells, ColumnUses.Use.TEXT)));
    return schema;
  }

  /**
   * Returns the columns with the types in which features will read them, given their {@code uses}.
   *
   * @param nullTypes the types to assume where nothing is declared and all cells are null
   */
  List<SchemaField> schema(
      ColumnUses uses, DeclaredColumns declared, Map<String, ValueType> nullTypes) {
    List<SchemaField> schema = new ArrayList<>(columns.size());
    columns.forEach(
        (name, cells) -> {
          ColumnUses.Use use = uses.of(name);
          SqlType type = use == ColumnUses.Use.NONE ? UNREAD : declared.of(name);
          ValueType ifNull = nullTypes.get(name);
          if (type != null) {
            schema.add(new SchemaField(name, type.toString(), type.vectorType(), TypeGuess.NONE));
          } else if (ifNull != null && cells.stream().allMatch(Objects::isNull)) {
            schema.add(new SchemaField(name, VectorType.scalar(ifNull)));
          } else {
            schema.add(PlainTypes.infer(name, cells, use));
          }
        });
    return schema;
  }

  /** Returns a loader for the columns that a plan reads. */
  public ColumnLoader sourceFor(Plan plan) {
    List<SchemaField> read = plan.columns();
    return loader(read, typesOf(read, DeclaredColumns.NONE));
  }

  /** The type to which the cells of each column are converted. */
  static List<SqlType> typesOf(List<SchemaField> columns, DeclaredColumns declared) {
    List<SqlType> types = new ArrayList<>();
    for (SchemaField column : columns) {
      SqlType type = declared.of(column.name());
      types.add(type != null ? type : SqlType.of(column.type()));
    }
    return types;
  }

  ColumnLoader loader(List<SchemaField> read, List<SqlType> types) {
    List<List<?>> cells = new ArrayList<>(read.size());
    for (SchemaField column : read) {
      List<?> list = requireNonNull(columns.get(column.name()));
      cells.add(list instanceof RandomAccess ? list : new ArrayList<>(list));
    }
    return new Loader(cells, types);
  }

  private static final class Loader implements ColumnLoader {
    private final List<List<?>> columns;
    private final List<SqlType> types;
    private final Map<Integer, Object> unfitCells = new HashMap<>();

    Loader(List<List<?>> columns, List<SqlType> types) {
      this.columns = columns;
      this.types = types;
    }

    @Override
    public void load(int column, int from, int to, ValueVector into) {
      List<?> cells = columns.get(column);
      SqlType type = types.get(column);
      boolean constant = isConstant(column);
      unfitCells.clear();
      for (int row = from; row < to; row++) {
        Object cell = cells.get(constant ? 0 : row);
        if (!type.addRow(cell, into)) {
          unfitCells.put(row - from, cell);
        }
      }
    }

    @Override
    public boolean isConstant(int column) {
      return columns.get(column).size() == 1;
    }

    @Override
    public Map<Integer, Object> unfitCells() {
      return unfitCells;
    }
  }
}
