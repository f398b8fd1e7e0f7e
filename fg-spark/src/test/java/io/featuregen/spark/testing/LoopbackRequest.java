package io.featuregen.spark.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** One HTTP request to {@link LoopbackMaxCompute}. */
public record LoopbackRequest(HttpExchange exchange, Map<String, String> query) {
  private static final String DATE = "Mon, 05 Jan 2026 00:00:00 GMT";

  static LoopbackRequest of(HttpExchange exchange) {
    Map<String, String> query = new HashMap<>();
    for (String pair : String.valueOf(exchange.getRequestURI().getRawQuery()).split("&")) {
      String[] parts = pair.split("=", 2);
      query.put(parts[0], parts.length == 1 ? "" : URLDecoder.decode(parts[1], UTF_8));
    }
    return new LoopbackRequest(exchange, query);
  }

  /** The part of the path after {@code /projects/p}. */
  String resource() {
    return exchange.getRequestURI().getPath().replaceFirst("/projects/\\w+", "");
  }

  /** The table, after its schema and a dot if it has one. */
  public String table() {
    String schema = query.getOrDefault("curr_schema", "");
    String path = resource().replaceFirst("/schemas/(\\w+)/tables/", "$1.").replace("/tables/", "");
    return path.contains(".") || schema.isEmpty() ? path : schema + "." + path;
  }

  String partition() {
    return query.getOrDefault("partition", "").replace("'", "");
  }

  /** What is asked for, in one word. */
  public String kind() {
    String method = exchange.getRequestMethod();
    if (query.containsKey("uploadid")) {
      return method.equals("PUT") ? "block" : method.equals("POST") ? "commit" : "status";
    }
    return Stream.of("uploads", "data", "downloads", "downloadid", "partitions", "partition")
        .filter(query::containsKey)
        .findFirst()
        .orElse(
            resource().startsWith("/instances")
                ? (method.equals("POST") ? "sql" : "instance")
                : resource().isEmpty()
                    ? "project"
                    : resource().equals("/tunnel") ? "tunnel" : "table");
  }

  /** The compression of a block, or the one that a download asks for. */
  public String encoding() {
    return Objects.toString(
        exchange
            .getRequestHeaders()
            .getFirst(kind().equals("block") ? "Content-Encoding" : "Accept-Encoding"),
        "");
  }

  void reply(int status, Object body) throws IOException {
    byte[] bytes = body.toString().getBytes(UTF_8);
    exchange.getRequestBody().readAllBytes();
    List.of("x-odps-creation-time", "Last-Modified", "x-odps-start-time", "x-odps-end-time")
        .forEach(header -> exchange.getResponseHeaders().set(header, DATE));
    exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
    exchange.getResponseBody().write(bytes);
  }

  void refuse(int status, String code, String message) throws IOException {
    boolean tunnel = exchange.getRequestHeaders().containsKey("x-odps-tunnel-version");
    reply(
        status,
        (tunnel
                ? "{\"Code\": \"%s\", \"Message\": \"%s\"}"
                : "<Error><Code>%s</Code><Message>%s</Message></Error>")
            .formatted(code, message));
  }
}
