package io.featuregen.core.files;

import io.featuregen.core.text.Messages;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.Map;

/**
 * Finds a file that a config names under its full path, or else under its bare file name, because
 * Spark's {@code --files} and MaxCompute's resources put all files side by side.
 */
public final class FileSearch {
  private final Map<String, String> namesByPath = new HashMap<>();

  /**
   * Returns the content of the named file. {@code beside} reads a path that is relative to the
   * config's folder.
   */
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

  /**
   * Returns the path under which a file was found: the name that the config gives it, or the last
   * part of that name.
   */
  public String pathOf(String name) {
    return namesByPath.entrySet().stream()
        .filter(found -> found.getValue().equals(name))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(name);
  }
}
