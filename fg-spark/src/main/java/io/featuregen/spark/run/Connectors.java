package io.featuregen.spark.run;

import static java.util.Arrays.asList;

import io.featuregen.spark.connector.Connector;
import io.featuregen.spark.connector.catalog.CatalogConnector;
import io.featuregen.spark.connector.files.FileConnector;
import io.featuregen.spark.connector.maxcompute.OdpsConnector;
import java.util.List;

/** Finds the connector of a location. A new kind of location needs a package, and a line here. */
public final class Connectors {
  private static final List<Connector> ALL =
      asList(new OdpsConnector(), new CatalogConnector(), new FileConnector());

  private Connectors() {}

  public static Connector of(String location) {
    return ALL.stream().filter(connector -> connector.accepts(location)).findFirst().get();
  }

  public static boolean isPath(String location) {
    return of(location) instanceof FileConnector;
  }
}
