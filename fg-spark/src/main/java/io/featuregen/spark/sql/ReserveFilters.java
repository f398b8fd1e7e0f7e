package io.featuregen.spark.sql;

import io.featuregen.spark.catalyst.Datasets;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.EqualNullSafe;
import org.apache.spark.sql.sources.EqualTo;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThan;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.In;
import org.apache.spark.sql.sources.LessThan;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Not;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.sources.StringStartsWith;
import org.jspecify.annotations.Nullable;

/** Turns a query's filters on reserves into conditions on the input. */
final class ReserveFilters {
  private ReserveFilters() {}

  /**
   * Returns the condition on the input that equals a filter on reserves. {@code sources} maps each
   * reserve to its input column. Returns nothing if the filter names any other column or is of an
   * unsupported kind.
   */
  static Optional<Column> onInput(Filter filter, Map<String, String> sources) {
    if (filter instanceof And) {
      return both(((And) filter).left(), ((And) filter).right(), sources, Column::and);
    }
    if (filter instanceof Or) {
      return both(((Or) filter).left(), ((Or) filter).right(), sources, Column::or);
    }
    if (filter instanceof Not) {
      return onInput(((Not) filter).child(), sources).map(functions::not);
    }
    return Stream.of(filter.references())
        .findFirst()
        .map(sources::get)
        .map(name -> test(filter, Datasets.column(name)));
  }

  private static Optional<Column> both(
      Filter left, Filter right, Map<String, String> sources, BinaryOperator<Column> join) {
    return onInput(left, sources)
        .flatMap(first -> onInput(right, sources).map(second -> join.apply(first, second)));
  }

  private static @Nullable Column test(Filter filter, Column column) {
    switch (filter.getClass().getSimpleName()) {
      case "EqualTo":
        return column.equalTo(((EqualTo) filter).value());
      case "EqualNullSafe":
        return column.eqNullSafe(((EqualNullSafe) filter).value());
      case "GreaterThan":
        return column.gt(((GreaterThan) filter).value());
      case "GreaterThanOrEqual":
        return column.geq(((GreaterThanOrEqual) filter).value());
      case "LessThan":
        return column.lt(((LessThan) filter).value());
      case "LessThanOrEqual":
        return column.leq(((LessThanOrEqual) filter).value());
      case "In":
        return column.isin(((In) filter).values());
      case "StringStartsWith":
        return column.startsWith(((StringStartsWith) filter).value());
      case "IsNull":
        return column.isNull();
      case "IsNotNull":
        return column.isNotNull();
      default:
        return null;
    }
  }
}
