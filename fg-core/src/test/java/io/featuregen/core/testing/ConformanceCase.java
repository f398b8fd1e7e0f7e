package io.featuregen.core.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.featuregen.core.FgHandler;
import io.featuregen.core.FgOptions;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.files.LocalFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A config, rows, and what pyfg made of them. */
public record ConformanceCase(JsonNode json) {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  public static List<ConformanceCase> all() throws IOException {
    List<ConformanceCase> cases = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Shared.path("conformance"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".jsonl")).sorted().toList()) {
        for (String line : Files.readAllLines(file)) {
          cases.add(new ConformanceCase(MAPPER.readTree(line)));
        }
      }
    }
    assertThat(cases).isNotEmpty();
    return cases;
  }

  public String id() {
    return json.get("id").asText();
  }

  public FgHandler handler() {
    FgOptions options =
        FgOptions.defaults()
            .withHash(FgOptions.Hash.valueOf(json.get("hash").asText().toUpperCase(Locale.ROOT)))
            .withBucketize(
                json.get("bucketize_only").asBoolean()
                    ? FgOptions.Bucketize.ONLY
                    : FgOptions.Bucketize.ON);
    LocalFiles files = new LocalFiles(Shared.path("conformance/resources").resolve("fg.json"));
    return FgHandler.draft(json.get("config").toString(), files, options).checked();
  }

  /** From column name to Spark SQL type. */
  public Map<String, String> schema() {
    Map<String, String> schema = new LinkedHashMap<>();
    json.get("schema")
        .properties()
        .forEach(column -> schema.put(column.getKey(), column.getValue().asText()));
    return schema;
  }

  /** The input by column, in the Java classes that go with the schema. */
  public Map<String, List<?>> columns() {
    Map<String, List<?>> columns = new LinkedHashMap<>();
    schema()
        .forEach(
            (name, type) ->
                columns.put(name, list(json.get("rows"), row -> typed(row.path(name), type))));
    return columns;
  }

  /** The types of the columns that hold one number, which an all-null list would not show. */
  public Map<String, ValueType> numberTypes() {
    Map<String, ValueType> types = new HashMap<>();
    for (ValueType type : ValueType.values()) {
      schema()
          .forEach(
              (name, sql) ->
                  types.compute(name, (key, known) -> sql.equals(type.sql()) ? type : known));
    }
    return types;
  }

  /** Compares each expected feature with a column of plain values. */
  public void verify(Map<String, String> tableSchema, Function<String, List<?>> actual) {
    assertThat(json.get("expected")).isNotEmpty();
    for (Map.Entry<String, JsonNode> feature : json.get("expected").properties()) {
      JsonNode expected = feature.getValue();
      boolean sequence =
          !tableSchema.get(feature.getKey()).startsWith("map")
              && expected.path(0).path(0).isArray();
      List<?> rows =
          actual.apply(feature.getKey()).stream()
              .map(
                  row ->
                      sequence
                          ? ((List<?>) row).stream().map(ConformanceCase::flat).toList()
                          : flat(row))
              .toList();
      assertThat(matches(expected, rows))
          .as("%s: expected %s but was %s", feature.getKey(), expected, rows)
          .isTrue();
    }
  }

  private static List<?> flat(Object unit) {
    if (unit instanceof Map<?, ?> map) {
      return map.entrySet().stream().map(pair -> List.of(pair.getKey(), pair.getValue())).toList();
    }
    return unit instanceof List<?> list ? list : Stream.ofNullable(unit).toList();
  }

  private boolean matches(JsonNode expected, Object actual) {
    if (expected.isArray()) {
      return actual instanceof List<?> list
          && list.size() == expected.size()
          && IntStream.range(0, list.size()).allMatch(i -> matches(expected.get(i), list.get(i)));
    }
    if (actual instanceof Long whole && expected.isIntegralNumber()) {
      return whole == expected.asLong();
    }
    if (actual instanceof Number number && expected.isNumber()) {
      if (json.path("exact").asBoolean()) {
        return Float.compare(number.floatValue(), expected.floatValue()) == 0;
      }
      return Math.abs(number.doubleValue() - expected.asDouble())
          <= 1e-6 * Math.abs(expected.asDouble());
    }
    return expected.isTextual() && expected.asText().equals(actual);
  }

  private static Object typed(JsonNode value, String type) {
    if (value.isNull() || value.isMissingNode()) {
      return null;
    }
    if (type.startsWith("array<")) {
      return list(
          value, element -> typed(element, type.substring("array<".length(), type.length() - 1)));
    }
    if (type.startsWith("map<")) {
      String valueType = type.substring(type.indexOf(',') + 1, type.length() - 1);
      Map<String, Object> map = new LinkedHashMap<>();
      value.properties().forEach(pair -> map.put(pair.getKey(), typed(pair.getValue(), valueType)));
      return map;
    }
    return switch (type) {
      case "string" -> value.asText();
      case "bigint" -> value.asLong();
      case "int" -> value.asInt();
      case "float" -> value.floatValue();
      case "double" -> value.asDouble();
      case "boolean" -> value.asBoolean();
      default -> throw new IllegalArgumentException(type);
    };
  }

  private static List<Object> list(JsonNode array, Function<JsonNode, Object> convert) {
    return StreamSupport.stream(array.spliterator(), false).map(convert).toList();
  }
}
