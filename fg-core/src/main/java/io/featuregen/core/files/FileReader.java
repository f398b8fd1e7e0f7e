package io.featuregen.core.files;

import java.io.IOException;
import java.nio.file.Paths;

/** Reads the files that a config names, such as vocabularies. */
@FunctionalInterface
public interface FileReader {
  byte[] read(String name) throws IOException;

  /**
   * Returns a reader that looks in the working directory first, as TorchEasyRec does for the files
   * of a pipeline.config.
   */
  default FileReader workingDirectoryFirst() {
    return LocalFiles.inFolderOr(Paths.get(""), this);
  }
}
