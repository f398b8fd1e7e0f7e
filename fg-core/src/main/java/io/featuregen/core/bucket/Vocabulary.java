package io.featuregen.core.bucket;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.error.FgException;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.KeyReader;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.TextMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Words with their ids. A word that is listed twice keeps its last id. */
public final class Vocabulary {
  private static final Pattern WORD_AND_ID =
      Pattern.compile("(.*)[ \\t](-?\\d{1,18})[ \\t]*", Pattern.DOTALL);

  private static final Pattern PLAIN_WORD =
      Pattern.compile("[^\\p{IsWhite_Space}\\x00\\x1c-\\x1f\\uFEFF]+");

  private final TextMap words = new TextMap();
  private long nextId;

  /**
   * A warning that only some lines of the vocabulary file end in an id, or null if there is nothing
   * to warn of.
   */
  private @Nullable String mixedForms;

  private Vocabulary() {}

  /**
   * Reads a feature's vocabulary from {@code vocab_file}, {@code vocab_list} or {@code vocab_dict}.
   * Returns null if the feature has none.
   */
  public static @Nullable Vocabulary read(SpecReader spec) {
    if (Binners.isSet(spec, "vocab_file")) {
      Vocabulary parsed = spec.textFile("vocab_file", Vocabulary.class, Vocabulary::parse);
      if (parsed != null && parsed.mixedForms != null) {
        spec.warn("in " + Messages.quote(spec.string("vocab_file")) + ", " + parsed.mixedForms);
      }
      return parsed;
    }
    Vocabulary vocabulary = new Vocabulary();
    if (Binners.isSet(spec, "vocab_list")) {
      spec.strings("vocab_list").forEach(word -> vocabulary.add(word, vocabulary.nextId));
    }
    for (Map.Entry<String, String> pair : spec.map("vocab_dict").entrySet()) {
      Long id = KeyReader.wholeNumber(pair.getValue());
      if (id == null) {
        spec.reject(
            "vocab_dict", "gives " + Messages.quote(pair.getKey()) + " an id that is no integer");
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
      vocabulary.mixedForms = mixedForms(Encodings.lines(file).iterator());
    }
    if (vocabulary.words.size() == 0) {
      throw new FgException("it is empty");
    }
    return vocabulary;
  }

  public TextMap words() {
    return words;
  }

  /**
   * Passes each word and its id to {@code action}, in the order in which the words first appeared.
   */
  public void forEach(ObjLongConsumer<String> action) {
    for (int entry = 0; entry < words.size(); entry++) {
      action.accept(new String(words.keyBytes(entry), UTF_8), words.value(entry));
    }
  }

  /**
   * Whether a word can be written to a {@code vocab_file} that TorchEasyRec also reads.
   * TorchEasyRec splits each line at any whitespace.
   */
  public static boolean fitsInFile(String word) {
    return PLAIN_WORD.matcher(word).matches();
  }

  /** One more than the largest id. */
  public long nextId() {
    return nextId;
  }

  /** The id that a feature with this vocabulary gives to words outside the vocabulary. */
  public long unknownId(SpecReader spec) {
    if (!spec.has("default_bucketize_value")) {
      spec.assume(Assumption.UNKNOWN_WORD);
    }
    return spec.integer("default_bucketize_value", nextId);
  }

  private void add(String word, long id) {
    words.put(word, id);
    nextId = Math.max(nextId, id + 1);
  }

  /**
   * Returns a warning for a file in which only some lines end in an id, or null if no line does.
   * The warning starts with the first line of the rarer form.
   */
  private static @Nullable String mixedForms(Iterator<String> lines) {
    String firstWithId = "";
    String firstWithout = "";
    long balance = 0;
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next();
      boolean withId = WORD_AND_ID.matcher(line).matches();
      if (!line.isEmpty() && (withId ? firstWithId : firstWithout).isEmpty()) {
        String shown = "line " + number + " (" + Messages.quote(line) + ")";
        firstWithId = withId ? shown : firstWithId;
        firstWithout = withId ? firstWithout : shown;
      }
      balance += withId ? 1 : -1;
    }
    return firstWithId.isEmpty()
        ? null
        : (balance >= 0
                ? firstWithout + " has no id, unlike " + firstWithId
                : firstWithId + " ends in a number, unlike " + firstWithout)
            + ". So each whole line is taken as a word, numbered from 0.";
  }
}
