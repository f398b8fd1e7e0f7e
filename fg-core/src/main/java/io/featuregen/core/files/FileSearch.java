package io.featuregen.core.files;

import io.featuregen.core.text.Messages;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds a config's file under its name, or else under the last part of that name: Spark's {@code
 * --files} and MaxCompute's resources put all files side by side.
 */
public final class FileSearch {
  private final Map<String, String> namesByPath = new HashMap<>();

  /** {@code beside} reads a path that is relative to the config's folder. */
  public byte[] read(String name, FileReader beside) throws IOException {
    try {
      return claim(name, name, beside);
    } catch (FileNotFoundException | NoSuchFileException e) {
      String bare = name.substring(name.lastIndexOf('/') + 1);
      try {
        return claim(name, bare.isEmpty() ? name : bare, beside);
      } catch (FileNotFoundException | NoSuchFileException again) {
        e.addSuppressed(again);
        throw e;
      }
    }
  }

  private byte[] claim(String name, String path, FileReader beside) throws IOException {
    byte[] content = beside.read(path);
    String other = namesByPath.putIfAbsent(path, name);
    if (other != null && !other.equals(name)) {
      throw new IOException(
          "the file "
              + Messages.quote(path)
              + " would also stand for "
              + Messages.quote(other)
              + "; give them distinct file names");
    }
    return content;
  }

  /** The path under which a file has been found: its name, or the last part of that. */
  public String pathOf(String name) {
    return namesByPath.entrySet().stream()
        .filter(found -> found.getValue().equals(name))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(name);
  }
}
