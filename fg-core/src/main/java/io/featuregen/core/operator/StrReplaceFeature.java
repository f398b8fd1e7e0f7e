package io.featuregen.core.operator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Encodings;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.TextMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/** {@code str_replace_feature}: replaces literal texts, the earliest and then the longest first. */
final class StrReplaceFeature {
  private static final String FILE = "replace_file";

  /** Maps each text to replace to the index of its replacement in {@link #replacements}. */
  private final TextMap targets = new TextMap();

  private final List<byte[]> replacements = new ArrayList<>();
  private final int[] lengthsDescending;
  private final BitSet firstBytes = new BitSet();

  private StrReplaceFeature(Map<String, String> pairs) {
    SortedSet<Integer> lengths = new TreeSet<>(Comparator.reverseOrder());
    for (Map.Entry<String, String> pair : pairs.entrySet()) {
      byte[] target = pair.getKey().getBytes(UTF_8);
      targets.put(pair.getKey(), replacements.size());
      replacements.add(pair.getValue().getBytes(UTF_8));
      lengths.add(target.length);
      firstBytes.set(target[0] & 0xFF);
    }
    lengthsDescending = lengths.stream().mapToInt(Integer::intValue).toArray();
  }

  static Definition define(SpecReader spec) {
    spec.assume(Assumption.STR_REPLACE);
    Map<String, String> pairs = new LinkedHashMap<>();
    String[] lines =
        spec.has(FILE)
            ? spec.textFile(
                FILE,
                String[].class,
                file ->
                    Encodings.lines(file).filter(line -> !line.isEmpty()).toArray(String[]::new))
            : null;
    for (String line : lines == null ? new String[0] : lines) {
      int tab = line.indexOf('\t');
      if (tab < 0) {
        spec.reject(FILE, "has a line without a tab: " + Messages.quote(line));
        break;
      }
      pairs.put(line.substring(0, tab), line.substring(tab + 1));
    }
    pairs.putAll(spec.map("replacements"));
    if (pairs.remove("") != null || (pairs.isEmpty() && !spec.hasErrors())) {
      spec.reject(
          "replacements", "or '" + FILE + "' must give texts to replace, none of them empty");
    }
    return Rewriter.define(spec, 0, new StrReplaceFeature(pairs)::newKernel)
        .reactingTo(pairs.keySet());
  }

  private Rewriter newKernel() {
    ValueBuffer probe = new ValueBuffer();
    return (text, index, result) -> {
      int copied = text.start(index);
      for (int at = copied; at < text.end(index); at = Math.max(at + 1, copied)) {
        int entry =
            firstBytes.get(text.bytes()[at] & 0xFF)
                ? longestAt(text, at, text.end(index), probe)
                : -1;
        if (entry >= 0) {
          byte[] replacement = replacements.get((int) targets.value(entry));
          result.append(text.bytes(), copied, at);
          result.append(replacement, 0, replacement.length);
          copied = probe.end(0);
        }
      }
      result.append(text.bytes(), copied, text.end(index));
    };
  }

  /**
   * Returns the entry in {@link #targets} of the longest text to replace that starts at {@code
   * from}, or -1. After a match, {@code probe} holds the matched text.
   */
  private int longestAt(ValueBuffer text, int from, int to, ValueBuffer probe) {
    for (int length : lengthsDescending) {
      if (length <= to - from) {
        probe.resetToBorrow(text);
        probe.addRange(from, from + length);
        int entry = targets.find(probe, 0);
        if (entry >= 0) {
          return entry;
        }
      }
    }
    return -1;
  }
}
