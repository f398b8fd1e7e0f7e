package io.featuregen.core.files;

import java.io.IOException;

/** Reads the files that a config names, such as vocabularies. */
@FunctionalInterface
public interface FileReader {
  byte[] read(String name) throws IOException;
}
