package io.featuregen.spark.connector.files;

import io.featuregen.core.error.FgException;
import io.featuregen.spark.connector.Connector;
import io.featuregen.spark.connector.Target;
import io.featuregen.spark.exec.ExpectedColumns;
import io.featuregen.spark.exec.JobScope;
import io.featuregen.spark.exec.SourceTable;
import io.featuregen.spark.option.Options;
import java.io.IOException;

/** The connector for files and folders. It accepts any location that no other connector takes. */
public final class FileConnector implements Connector {
  @Override
  public boolean accepts(String location) {
    return true;
  }

  @Override
  public SourceTable open(JobScope scope, String location, ExpectedColumns expected)
      throws IOException {
    return new FileSource(scope, new FileListing(scope, location), expected);
  }

  @Override
  public Target target(JobScope scope, String location) throws IOException {
    if (scope.get(Options.RECREATE)) {
      throw new FgException(
          Options.RECREATE
              + " is for tables. To replace a folder, pass "
              + Options.OVERWRITE
              + ".");
    }
    return new FolderTarget(scope, location);
  }
}
