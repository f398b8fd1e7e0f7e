package io.featuregen.core.files;

import static java.util.Arrays.asList;
import static java.util.Collections.unmodifiableMap;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Reads and parses each file of a config once, however many features name it. */
public final class ConfigFiles {
  private final FileReader reader;
  private final Map<String, byte[]> contents = new LinkedHashMap<>();
  private final Map<List<Object>, Object> parsed = new HashMap<>();

  public ConfigFiles(FileReader reader) {
    this.reader = reader;
  }

  /** The files read so far, by the names that the config gives them. */
  public Map<String, byte[]> contents() {
    return unmodifiableMap(contents);
  }

  private byte[] read(String name) throws IOException {
    byte[] content = contents.get(name);
    if (content == null) {
      content = reader.read(name);
      contents.put(name, content);
    }
    return content;
  }

  public <T> T parse(String name, Class<T> type, Function<byte[], T> parser) throws IOException {
    byte[] content = read(name);
    return type.cast(parsed.computeIfAbsent(asList(name, type), key -> parser.apply(content)));
  }
}
