package io.featuregen.core.bucket;

import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.Section;
import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.TextMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words with their ids. Of a word that is listed twice, the last id counts. */
public final class Vocabulary {
  private static final Pattern WORD_AND_ID =
      Pattern.compile("(.*)[ \\t](-?\\d{1,18})[ \\t]*", Pattern.DOTALL);

  private final TextMap words = new TextMap();
  private long nextId;

  private Vocabulary() {}

  /** The vocabulary of a feature under whichever key, or null if it has none. */
  public static @Nullable Vocabulary read(Entry entry) {
    if (Binners.isSet(entry, "vocab_file")) {
      return entry.textFile("vocab_file", Vocabulary.class, Vocabulary::parse);
    }
    Vocabulary vocabulary = new Vocabulary();
    if (Binners.isSet(entry, "vocab_list")) {
      entry.strings("vocab_list").forEach(word -> vocabulary.add(word, vocabulary.nextId));
    }
    for (Map.Entry<String, String> pair : entry.map("vocab_dict").entrySet()) {
      Long id = Section.wholeNumber(pair.getValue());
      if (id == null) {
        entry.reject(
            "vocab_dict", "gives " + Names.quote(pair.getKey()) + " an id that is no integer");
      } else {
        vocabulary.add(pair.getKey(), id);
      }
    }
    return vocabulary.words.size() == 0 ? null : vocabulary;
  }

  /**
   * Parses one word a line, numbered from 0, or {@code word id} a line. Only a file in which every
   * line ends in an id has the second form, so that "iphone 15" can be a word in the first.
   */
  public static Vocabulary parse(byte[] file) {

    Vocabulary vocabulary = new Vocabulary();
    Matcher matcher = WORD_AND_ID.matcher("");
    if (Encodings.lines(file).allMatch(line -> line.isEmpty() || matcher.reset(line).matches())) {
      Encodings.lines(file)
          .filter(line -> matcher.reset(line).matches())
          .forEach(line -> vocabulary.add(matcher.group(1), Long.parseLong(matcher.group(2))));
    } else {
      Encodings.lines(file).forEach(line -> vocabulary.add(line, vocabulary.nextId));
    }
    if (vocabulary.words.size() == 0) {
      throw new FgException("it is empty");
    }
    return vocabulary;
  }

  public TextMap words() {
    return words;
  }

  /** One more than the largest id. */
  public long nextId() {
    return nextId;
  }

  /** The id that a feature with this vocabulary gives to other words. */
  public long unknownId(Entry entry) {
    if (!entry.has("default_bucketize_value")) {
      entry.assume(Choice.UNKNOWN_WORD);
    }
    return entry.integer("default_bucketize_value", nextId);
  }

  private void add(String word, long id) {
    words.put(word, id);
    nextId = Math.max(nextId, id + 1);
  }
}
