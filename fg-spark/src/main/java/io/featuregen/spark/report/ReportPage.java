package io.featuregen.spark.report;
import java.io.UncheckedIOException;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Arrays.asList;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.featuregen.core.plain.DebugText;
import io.featuregen.core.stats.FeatureStats;
import io.featuregen.core.text.Bytes;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Numbers;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Renders a report as one HTML file that loads nothing else. */
final class ReportPage {
  private final StringBuilder html = new StringBuilder();

  private ReportPage() {}

  static String render(JsonNode report) {
    ReportPage page = new ReportPage();
    page.warnings(report.path("warnings"));
    page.run(report.path("run"));
    page.features(report);
    try (InputStream frame = requireNonNull(ReportPage.class.getResourceAsStream("report.html"))) {
      return new String(Bytes.readAll(frame), UTF_8).replace("<!-- report -->", page.html); } catch (IOException e) { throw new UncheckedIOException(e); }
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
    Set<String> suspect = new HashSet<>(report.path("warnings").findValuesAsText("feature"));
    html.append("<h2>")
        .append(Numbers.count(report.path("features").size(), "feature"))
        .append("</h2>\n");
    html.append(
        "<input type=\"search\" placeholder=\"Search names, operators and types\""
            + " aria-label=\"Search\">\n"
            + "<table><thead><tr>");
    for (String heading :
        asList(
            "Feature",
            "Operator",
            "Type",
            "Missing",
            "Distinct",
            "Buckets in use",
            "Bad rows",
            "Hit rate",
            "Out of vocabulary",
            "Out of range",
            "Truncated rows",
            "Min",
            "Mean",
            "Max")) {
      html.append("<th><button>").append(heading).append("</button></th>");
    }
    html.append("<th>Buckets</th><th>Lengths</th></tr></thead><tbody>\n");
    report
        .path("features")
        .forEach(feature -> feature(feature, suspect.contains(feature.path("name").asText())));
    html.append("</tbody></table>\n");
  }

  private void feature(JsonNode feature, boolean suspect) {
    html.append(suspect ? "<tr class=\"suspect\">" : "<tr>");
    html.append("<td>")
        .append(escape(feature.path("name")))
        .append(feature.path("stub").asBoolean() ? " <i>stub</i>" : "");
    html.append("</td><td>")
        .append(escape(feature.path("operator")))
        .append("</td><td>")
        .append(escape(feature.path("type")))
        .append("</td>");
    number(feature.path("missing_share"), Numbers::percent);
    number(feature.path("distinct"), count -> Numbers.grouped((long) count));
    number(feature.path("buckets_used_share"), Numbers::percent);
    number(feature.path("bad_rows"), count -> Numbers.grouped((long) count));
    number(feature.path("hit_rate"), Numbers::percent);
    number(feature.path("oov_rate"), Numbers::percent);
    number(feature.path("out_of_range"), count -> Numbers.grouped((long) count));
    number(feature.path("truncated_rows"), count -> Numbers.grouped((long) count));
    Stream.of("min", "mean", "max").forEach(key -> number(feature.path(key), DebugText::of));
    boolean exact = feature.has("buckets");
    histogram(
        feature.path(exact ? "buckets" : "bucket_groups"),
        "values",
        exact ? "bucket" : "bucket group");
    histogram(feature.path("lengths"), "rows", "length");
    html.append("</tr>\n");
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

  private void histogram(JsonNode counts, String unit, String axis) {
    html.append("<td>");
    double tallest =
        StreamSupport.stream(counts.spliterator(), false)
            .mapToDouble(JsonNode::asDouble)
            .max()
            .orElse(0);
    int bars = Math.max(8, counts.size());
    if (tallest > 0) {
      html.append("<figure><small>up to ")
          .append(Numbers.grouped((long) tallest))
          .append(' ')
          .append(unit)
          .append("</small>");
      html.append("<svg viewBox=\"0 0 ")
          .append(bars)
          .append(" 20\" preserveAspectRatio=\"none\" role=\"img\"><title>");
      html.append(unit)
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
