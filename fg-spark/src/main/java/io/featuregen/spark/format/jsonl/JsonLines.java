package io.featuregen.spark.format.jsonl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.featuregen.core.dialect.Json;
import io.featuregen.core.text.Bytes;
import io.featuregen.spark.format.JsonValues;
import io.featuregen.spark.format.text.LineReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Walks through the JSON objects in a range of a file, one on each line. One parser serves all
 * lines and is fed one line at a time, so that a truncated object cannot swallow the next line.
 */
final class JsonLines implements Closeable {
  /**
   * Whitespace that is fed to each new parser, since Jackson detects the encoding from the first
   * four bytes.
   */
  private static final byte[] LEAD_IN = "    ".getBytes(UTF_8);

  /** Takes the members of a line's object. */
  interface Members {
    /**
     * Takes one member. The parser stands at the first token of the member's value, and must be
     * left at its last token.
     */
    void accept(String name, JsonParser parser) throws IOException;

    /** Takes all members of a line that {@link FlatObject} has parsed without Jackson. */
    void acceptAll(FlatObject object);
  }

  private final LineReader lines;
  private final Feed feed = new Feed();
  private final FlatObject flat = new FlatObject();
  private @Nullable JsonParser parser;
  private int start;
  private int end;

  JsonLines(LineReader lines) {
    this.lines = lines;
  }

  LineReader lines() {
    return lines;
  }

  /** Moves to the next line that is not blank. */
  boolean next() throws IOException {
    while (lines.nextInRange()) {
      lines.skipByteOrderMark();
      start = Bytes.trimStart(lines.line(), lines.start(), lines.end());
      end = Bytes.trimEnd(lines.line(), start, lines.end());
      if (start < end) {
        return true;
      }
    }
    return false;
  }

  /**
   * Parses the current line and hands its members to {@code members}. Returns what is wrong with
   * the line, as the end of a sentence, or null if nothing is.
   */
  @Nullable String parse(Members members) throws IOException {
    if (lines.encodingError() != null) {
      return lines.encodingError();
    }
    if (lines.line()[start] != '{') {
      return "is not a JSON object; JSON Lines has one object on each line";
    }
    if (flat.parse(lines.line(), start, end)) {
      members.acceptAll(flat);
      return null;
    }
    JsonParser current = parser != null ? parser : newParser();
    parser = null;
    feed.offer(lines.line(), start, end);
    try {
      current.nextToken();
      for (String name = current.nextFieldName(); name != null; name = current.nextFieldName()) {
        current.nextToken();
        members.accept(name, current);
      }
    } catch (JsonProcessingException e) {
      return "is not valid JSON: " + Json.reason(e);
    }
    if (feed.available() > 0 || current.releaseBuffered(feed.leftover) > 0) {
      return "is not valid JSON: there is more after the first value";
    }
    parser = current;
    return null;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private JsonParser newParser() throws IOException {
    feed.offer(LEAD_IN, 0, LEAD_IN.length);
    return JsonValues.parser(feed);
  }

  /** A stream that ends with each line, and goes on when it is offered the next. */
  private static final class Feed extends ByteArrayInputStream {
    private final ByteArrayOutputStream leftover = new ByteArrayOutputStream();

    Feed() {
      super(LEAD_IN);
    }

    void offer(byte[] bytes, int from, int to) {
      buf = bytes;
      pos = from;
      count = to;
      leftover.reset();
    }
  }
}
