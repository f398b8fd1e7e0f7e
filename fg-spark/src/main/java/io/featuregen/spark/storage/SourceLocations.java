package io.featuregen.spark.storage;

import io.featuregen.core.error.FgException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;

/** The tables and folders that a job reads, and so must not write. */
public final class SourceLocations {
  private final Set<String> tables = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<Path> paths = new LinkedHashSet<>();

  /** Adds a table, named as a target would be. */
  public SourceLocations addTable(String name) {
    tables.add(name);
    return this;
  }

  /**
   * Adds a qualified path. Its file system is not opened, since a table may have a file IO of its
   * own.
   */
  public SourceLocations addPath(Path path) {
    paths.add(canonical(path));
    return this;
  }

  public SourceLocations addAll(SourceLocations other) {

    tables.addAll(other.tables);
    paths.addAll(other.paths);
    return this;
  }

  public boolean hasTable(String name) {
    return tables.contains(name);
  }

  /** Throws if the job reads the table that it is to write. */
  public void refuseAsTarget(String table) {
    if (tables.contains(table)) {
      throw new FgException("Cannot write to " + table + ": it is the input.");
    }
  }

  /**
   * Throws if the folder that the job is to write is an input path, contains one or lies within
   * one.
   */
  public void refuseAsTarget(Path folder) {
    Path target = canonical(folder);
    for (Path input : paths) {
      if (Storage.contains(target, input) || Storage.contains(input, target)) {
        String relation = Storage.contains(target, input) ? "is or holds" : "lies in";
        throw new FgException(
            "Cannot write to "
                + Storage.show(folder)
                + ": it "
                + relation
                + " the input, "
                + Storage.show(input)
                + ".");
      }
    }
  }

  /**
   * Normalizes a path for comparison. Resolves local links, and removes what may differ between two
   * spellings of one store: the default port, an access key and the variant of the scheme.
   */
  private static Path canonical(Path path) {
    URI uri = path.toUri();
    if (uri.getScheme() == null || Storage.isLocal(path)) {
      try {
        return Storage.withoutLinks(path);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    String authority =
        uri.getAuthority() == null
            ? null
            : uri.getAuthority().replaceFirst("^[^@]*:[^@]*@", "").replaceFirst(":8020$", "");
    return new Path(
        uri.getScheme().replaceFirst("^s3n?$", "s3a"),
        authority,
        uri.getPath().isEmpty() ? "/" : uri.getPath());
  }
}
