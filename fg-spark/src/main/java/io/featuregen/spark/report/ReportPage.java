package io.featuregen.spark.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toList;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Renders a report as one HTML file that loads nothing else. */
final class ReportPage {
  /** A column of numbers in the table of features. */
  @SuppressWarnings("ImmutableEnumChecker") // The formats have no state.
  private enum Statistic {
    MISSING("Missing", "missing_share", Numbers::percent),
    DISTINCT("Distinct", "distinct", ReportPage::count),
    BUCKETS_USED("Buckets in use", "buckets_used_share", Numbers::percent),
    BAD_ROWS("Bad rows", "bad_rows", ReportPage::count),
    HIT_RATE("Hit rate", "hit_rate", Numbers::percent),
    OUT_OF_VOCABULARY("Out of vocabulary", "oov_rate", Numbers::percent),
    OUT_OF_RANGE("Out of range", "out_of_range", ReportPage::count),
    TRUNCATED("Truncated rows", "truncated_rows", ReportPage::count),
    MIN("Min", "min", DebugText::of),
    MEAN("Mean", "mean", DebugText::of),
    MAX("Max", "max", DebugText::of);

    final String heading;
    final String key;
    final DoubleFunction<String> format;

    Statistic(String heading, String key, DoubleFunction<String> format) {
      this.heading = heading;
      this.key = key;
      this.format = format;
    }
  }

  private final StringBuilder html = new StringBuilder();

  private ReportPage() {}

  static String render(JsonNode report) {
    ReportPage page = new ReportPage();
    page.warnings(report.path("warnings"));
    page.run(report.path("run"));
    page.features(report);
    try (InputStream frame = requireNonNull(ReportPage.class.getResourceAsStream("report.html"))) {
      return new String(Bytes.readAll(frame), UTF_8).replace("<!-- report -->", page.html);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void warnings(JsonNode warnings) {
    html.append("<h2>")
        .append(warnings.isEmpty() ? "No warnings" : Numbers.count(warnings.size(), "warning"))
        .append("</h2>\n");
    if (!warnings.isEmpty()) {
      html.append("<ul class=\"warnings\">\n");
      for (JsonNode warning : warnings) {
        html.append("<li><b>")
            .append(escape(warning.path("feature")))
            .append("</b>: ")
            .append(escape(warning.path("message")))
            .append("</li>\n");
      }
      html.append("</ul>\n");
    }
  }

  private void run(JsonNode run) {
    html.append("<h2>Run</h2>\n<dl>\n");
    for (Map.Entry<String, JsonNode> fact : run.properties()) {
      JsonNode value = fact.getValue();
      if (value.isValueNode() && !fact.getKey().equals(RunReport.FINGERPRINT)) {
        html.append("<div><dt>").append(fact.getKey().replace('_', ' ')).append("</dt><dd>");
        html.append(value.isIntegralNumber() ? Numbers.grouped(value.asLong()) : escape(value))
            .append("</dd></div>\n");
      }
    }
    html.append("</dl>\n");
  }

  private void features(JsonNode report) {
    List<JsonNode> features = elements(report.path("features"));
    long stubs = features.stream().filter(feature -> feature.path("stub").asBoolean()).count();
    html.append("<h2>")
        .append(Numbers.count(features.size() - stubs, "feature"))
        .append(stubs == 0 ? "" : " and " + Numbers.count(stubs, "stub"))
        .append("</h2>\n");
    html.append(
        "<input type=\"search\" placeholder=\"Search names, operators and types\""
            + " aria-label=\"Search\">\n"
            + "<table><thead><tr>");
    Stream.of("Feature", "Operator", "Type").forEach(this::sortableHeading);
    html.append("<th>Buckets</th><th>Lengths</th>");
    // Only the statistics that some feature has get a column, so that the table fits the screen.
    List<Statistic> shown =
        Stream.of(Statistic.values())
            .filter(statistic -> features.stream().anyMatch(feature -> feature.has(statistic.key)))
            .collect(toList());
    shown.forEach(statistic -> sortableHeading(statistic.heading));
    html.append("</tr></thead><tbody>\n");
    Set<String> suspect = new HashSet<>(report.path("warnings").findValuesAsText("feature"));
    for (JsonNode feature : features) {
      html.append(
          suspect.contains(feature.path("name").asText()) ? "<tr class=\"suspect\">" : "<tr>");
      describe(feature);
      shown.forEach(statistic -> number(feature.path(statistic.key), statistic.format));
      html.append("</tr>\n");
    }
    html.append("</tbody></table>\n");
  }

  private void sortableHeading(String heading) {
    html.append("<th><button>").append(heading).append("</button></th>");
  }

  /** Adds the cells that every feature has: its name, operator, type and histograms. */
  private void describe(JsonNode feature) {
    html.append("<td>")
        .append(escape(feature.path("name")))
        .append(feature.path("stub").asBoolean() ? " <i>stub</i>" : "");
    html.append("</td><td>")
        .append(escape(feature.path("operator")))
        .append("</td><td>")
        .append(escape(feature.path("type")))
        .append("</td>");
    boolean exact = feature.has("buckets");
    histogram(
        feature.path(exact ? "buckets" : "bucket_groups"),
        "values",
        exact ? "bucket" : "bucket group");
    histogram(feature.path("lengths"), "rows", "length");
  }

  private void number(JsonNode value, DoubleFunction<String> format) {
    html.append(
        value.isNumber()
            ? "<td data-n=\""
                + value.asDouble()
                + "\">"
                + escape(format.apply(value.asDouble()))
                + "</td>"
            : "<td></td>");
  }

  private void histogram(JsonNode counts, String counted, String axis) {
    html.append("<td>");
    double tallest = elements(counts).stream().mapToDouble(JsonNode::asDouble).max().orElse(0);
    int bars = counts.size();
    if (tallest > 0) {
      html.append("<figure><small>tallest: ")
          .append(Numbers.grouped((long) tallest))
          .append(' ')
          .append(counted)
          .append("</small>");
      html.append("<svg viewBox=\"0 0 ")
          .append(bars)
          .append(" 20\" preserveAspectRatio=\"none\" role=\"img\"><title>");
      html.append(counted)
          .append(" by ")
          .append(axis)
          .append(", from 0: ")
          .append(counts)
          .append("</title><path d=\"");
      for (int i = 0; i < counts.size(); i++) {
        html.append('M')
            .append(i)
            .append(" 20v-")
            .append((int) Math.ceil(20 * counts.get(i).asDouble() / tallest))
            .append("h.8V20z");
      }
      html.append("\"/></svg><figcaption><span>0</span>")
          .append(axis)
          .append("<span>")
          .append(bars - 1)
          .append(axis.equals("length") && bars == FeatureStats.BARS ? "+" : "")
          .append("</span></figcaption></figure>");
    }
    html.append("</td>");
  }

  private static List<JsonNode> elements(JsonNode array) {
    return StreamSupport.stream(array.spliterator(), false).collect(toList());
  }

  private static String count(double count) {
    return Numbers.grouped((long) count);
  }

  private static String escape(JsonNode text) {
    return escape(text.asText());
  }

  private static String escape(String text) {
    return Messages.visible(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }
}
