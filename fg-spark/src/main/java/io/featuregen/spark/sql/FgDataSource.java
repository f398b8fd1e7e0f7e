package io.featuregen.spark.sql;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.exec.Caller;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.option.OptionValues;
import io.featuregen.spark.option.Options;
import io.featuregen.spark.option.Spelling;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.RelationProvider;
import scala.Tuple2;

/**
 * The data source for {@code USING fg}. Spark finds it by its short name, so there is no extension
 * to configure.
 */
public final class FgDataSource implements DataSourceRegister, RelationProvider {
  @Override
  public String shortName() {
    return "fg";
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> parameters) {
    OptionValues options = OptionValues.NONE;
    try {
      for (scala.collection.Iterator<Tuple2<String, String>> given = parameters.iterator();
          given.hasNext(); ) {
        Tuple2<String, String> parameter = given.next();
        // Spark adds a path of its own to the options of a permanent table.
        options =
            parameter._1().equalsIgnoreCase("path")
                ? options
                : options.with(Options.OF_VIEW.named(parameter._1()), parameter._2());
      }
    } catch (FgException e) {
      throw Spelling.SQL.translate(e);
    }
    return JobScope.prepare(
        Caller.of(context.sparkSession(), Spelling.SQL),
        options,
        scope -> new FeatureView(scope).relation());
  }
}
