package io.featuregen.spark.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Enough of MaxCompute and its Tunnel for the real SDK, on loopback, with faults on demand. */
public final class LoopbackMaxCompute implements AutoCloseable {
  public static final String ID = "dummy-id-1";
  public static final String SECRET = "dummy-secret-2";

  private static final Pattern STATEMENT =
      Pattern.compile(
          "(CREATE|DROP|ALTER|TRUNCATE) TABLE [A-Z ]*`\\w+`\\.((?:`\\w+`\\.)?`\\w+`)(?:"
              + " \\((.*?)\\)(?= PARTITIONED| LIFECYCLE|;))?(?:[A-Z ]*\\((.*?)\\))?.*;");

  private static final Map<String, Map.Entry<Integer, String>> BUSY =
      Map.of(
          "THROTTLED",
          Map.entry(429, "FlowExceeded"),
          "QPS_EXCEEDED",
          Map.entry(429, "QPSExceeded"),
          "SERVER_ERROR",
          Map.entry(500, "InternalServerError"),
          "UNAVAILABLE",
          Map.entry(503, "ServiceUnavailable"));

  /** What goes wrong with one request. */
  public enum Fault {
    THROTTLED,
    QPS_EXCEEDED,
    SERVER_ERROR,
    UNAVAILABLE,
    DENIED,
    /** A gateway answers with 502 and a page of HTML. */
    BAD_GATEWAY,
    /** A commit is answered with "committing", and then fails. */
    FAILED_COMMIT,
    /** A session is answered with "initiating". */
    INITIATING,
    /** A session is answered without its RecordCount. */
    NO_COUNT,
    /** A download breaks off in the middle. */
    HALF_THE_BYTES,
    /** A commit is under way for some more requests, and its reply is lost. */
    SLOW_COMMIT,
    /** The connection is cut before the request has been read. */
    CUT,
    /** The request is carried out, and then the connection is cut. */
    REPLY_LOST,
    /** The request is carried out, and then answered so that its task dies. */
    FATAL_REPLY,
    THREE_ROWS,
    NO_ROWS
  }

  public final Map<String, StoredTable> tables = new ConcurrentHashMap<>();
  public final List<String> log = new CopyOnWriteArrayList<>();

  private final Map<String, Queue<Fault>> faults = new ConcurrentHashMap<>();

  /** By table, more members of its description, such as {@code "isVirtualView": true}. */
  public final Map<String, ObjectNode> descriptions = new ConcurrentHashMap<>();

  /** The id of the one key that is accepted. */
  public volatile String keyId = ID;

  /** Is told the kind of each request before it is answered. */
  public volatile Consumer<String> listener = kind -> {};

  public final LoopbackTunnel tunnel;
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
  private final ExecutorService threads = Executors.newCachedThreadPool();

  public LoopbackMaxCompute() throws IOException {
    this(new LoopbackTunnel());
  }

  public LoopbackMaxCompute(LoopbackTunnel tunnel) throws IOException {
    this.tunnel = tunnel;
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          handle(LoopbackRequest.of(exchange));
          exchange.close();
        });
    server.start();
  }

  /** The arguments that lead a command here. */
  public String endpoints() {
    return "--odps-endpoint " + url() + " --tunnel-endpoint " + url();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** Spoils the next requests of a kind. */
  public void inject(String kind, List<Fault> next) {
    faults.put(kind, new ConcurrentLinkedQueue<>(next));
  }

  public boolean hasUnusedFaults() {
    return faults.values().stream().anyMatch(queue -> !queue.isEmpty());
  }

  public void execute(String sql) {
    log.add(sql);
    Matcher parts = STATEMENT.matcher(sql);
    assertThat(parts.matches()).as(sql).isTrue();
    String name = parts.group(2).replace("`", "");
    String clause = Objects.toString(parts.group(4), "").replace("'", "");
    switch (parts.group(1)) {
      case "CREATE" -> tables.putIfAbsent(name, StoredTable.define(parts.group(3), clause));
      case "DROP" -> tables.remove(name);
      case "ALTER" -> tables.get(name).partitions().putIfAbsent(clause, List.of());
      default -> tables.get(name).partitions().put(clause, List.of());
    }
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(LoopbackRequest request) throws IOException {
    log.add(request.kind() + " " + new TreeMap<>(request.query()));
    listener.accept(request.kind());
    Fault fault = faults.getOrDefault(request.kind(), new ArrayDeque<>()).poll();
    String authorization = request.exchange().getRequestHeaders().getFirst("Authorization");
    if (!authorization.contains(keyId)) {
      request.refuse(403, "InvalidAccessKeyId", "No such key in " + authorization);
    } else if (BUSY.containsKey(String.valueOf(fault))) {
      Map.Entry<Integer, String> reply = BUSY.get(fault.name());
      request.refuse(reply.getKey(), reply.getValue(), "Try again");
    } else if (fault == Fault.BAD_GATEWAY) {
      request.reply(502, "<html><body><h1>502 Bad Gateway</h1></body></html>");
    } else if (tunnel.refusesZstd && request.encoding().equals("zstd")) {
      request.refuse(400, "InvalidArgument", "Unsupported encoding");
    } else if (fault == Fault.DENIED) {
      request.refuse(403, "NoPermission", "Authorization Failed for " + ID);
    } else if (fault == Fault.CUT) {
      request.exchange().getRequestBody().readNBytes(100);
      throw new IOException("cut");
    } else {
      answer(request, fault);
    }
  }

  private void answer(LoopbackRequest request, Fault fault) throws IOException {
    Object body = serve(request, fault);
    if (fault == Fault.SLOW_COMMIT) {
      tunnel.delayCommit();
    }
    if (fault == Fault.REPLY_LOST || fault == Fault.SLOW_COMMIT) {
      throw new IOException("lost");
    }
    if (body == null || fault == Fault.FATAL_REPLY) {
      request.refuse(404, "NoSuchObject", "Not found");
    } else if (body instanceof byte[] records) {
      request.exchange().sendResponseHeaders(200, 0);
      tunnel.send(records, request.exchange().getResponseBody());
    } else {
      request.reply(request.kind().equals("sql") ? 201 : 200, body);
    }
  }

  private Object serve(LoopbackRequest request, Fault fault) throws IOException {
    String name = request.table();
    StoredTable table = tables.get(name);
    boolean present = table != null && table.partitions().containsKey(request.partition());
    return switch (request.kind()) {
      case "project" -> "<Project><Name>p</Name><Properties/></Project>";
      case "instance" ->
          "<Instance><Status>Terminated</Status><Tasks><Task"
              + " Type=\"SQL\"><Name>featuregen</Name><Status>Success</Status></Task></Tasks></Instance>";
      case "sql" -> {
        String job = new String(request.exchange().getRequestBody().readAllBytes(), UTF_8);
        // A tenant with schemas takes a name of two parts for schema and table, unless the hint
        // says otherwise.
        assertThat(job.replace("&quot;", "\""))
            .contains(
                "\"odps.namespace.schema\":\""
                    + job.matches("(?s).*`\\w+`\\.`\\w+`\\.`\\w+`.*")
                    + "\"");
        execute(
            job.replaceAll("(?s).*<Query>(?:<!\\[CDATA\\[)?(.*?)(?:]]>)?</Query>.*", "$1")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&apos;", "'"));
        request.exchange().getResponseHeaders().set("Location", "/projects/p/instances/1");
        yield "";
      }
      case "table" ->
          table == null
              ? null
              : "<Table><Name>"
                  + name
                  + "</Name><Schema><![CDATA["
                  + table
                      .schemaJson()
                      .setAll(
                          descriptions.getOrDefault(name, JsonNodeFactory.instance.objectNode()))
                  + "]]></Schema></Table>";
      case "tunnel" -> url().replace("http://", "");
      case "partition" ->
          present
              ? "<Partition><Schema>{\"partitionSize\": "
                  + tunnel.bytes(request, table)
                  + "}</Schema></Partition>"
              : null;
      case "partitions" ->
          table.partitions().keySet().stream()
              .map(spec -> spec.replaceAll("(\\w+)=(\\w+),?", "<Column Name=\"$1\" Value=\"$2\"/>"))
              .collect(
                  joining(
                      "</Partition><Partition>",
                      "<Partitions><Marker></Marker><Partition>",
                      "</Partition></Partitions>"));
      default -> present ? tunnel.serve(request, table, fault) : null;
    };
  }
}
