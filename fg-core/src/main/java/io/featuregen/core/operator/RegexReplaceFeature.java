package io.featuregen.core.operator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.error.FgException;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.text.Messages;
import java.util.Arrays;
import java.util.List;

/** {@code regex_replace_feature}, and the stock plug-in {@code RegexReplace}, by RE2's rules. */
final class RegexReplaceFeature implements Rewriter {
  private static final String PATTERN = "regex_pattern";

  private final Pattern pattern;
  private final byte[] replacement;
  private final boolean replaceAll;

  private RegexReplaceFeature(SpecReader spec) {
    pattern = compile(spec);
    replacement = spec.string("replacement", "").getBytes(UTF_8);
    replaceAll = spec.flag("replace_all", true);
    for (int i = 0; i < replacement.length && !spec.hasErrors(); i++) {
      if (replacement[i] == '\\' && !(++i < replacement.length && isEscape(replacement[i]))) {
        spec.reject(
            "replacement",
            "may hold a backslash only before another, or before a group's number from 0 to "
                + pattern.groupCount());
      }
    }
  }

  static Definition define(SpecReader spec) {
    RegexReplaceFeature stateless = new RegexReplaceFeature(spec);
    return Rewriter.define(spec, 0, () -> stateless);
  }

  private static Pattern compile(SpecReader spec) {
    if (!spec.has(PATTERN)) {
      spec.reject(PATTERN, "is required");
    }
    List<String> alternatives = spec.strings(PATTERN);
    try {
      alternatives.forEach(RegexSize::check);
      alternatives.forEach(Pattern::compile);
      String joined = alternatives.stream().map(one -> "(?:" + one + ")").collect(joining("|"));
      return Pattern.compile(joined, spec.flag("icase", false) ? Pattern.CASE_INSENSITIVE : 0);
    } catch (PatternSyntaxException | FgException e) {
      spec.reject(
          PATTERN, "is not valid in RE2: " + Messages.visible(String.valueOf(e.getMessage())));
      return Pattern.compile("");
    }
  }

  private boolean isEscape(byte next) {
    return next == '\\' || (next >= '0' && next <= '9' && next - '0' <= pattern.groupCount());
  }

  @Override
  public void rewrite(ValueBuffer text, int index, ValueBuffer result) {
    byte[] input = Arrays.copyOfRange(text.bytes(), text.start(index), text.end(index));
    Matcher matcher = pattern.matcher(input);
    int copied = 0;
    int lastEnd = -1;
    for (int from = 0; from <= input.length && matcher.find(from); ) {
      // RE2 skips an empty match that touches the match before it.
      if (matcher.end() > lastEnd) {
        result.append(input, copied, matcher.start());
        appendReplacement(matcher, input, result);
        copied = matcher.end();
        lastEnd = copied;
      }
      if (!replaceAll) {
        break;
      }
      from = matcher.end() > matcher.start() ? matcher.end() : nextCharacter(input, matcher.end());
    }
    result.append(input, copied, input.length);
  }

  private void appendReplacement(Matcher matcher, byte[] input, ValueBuffer result) {
    for (int i = 0; i < replacement.length; i++) {
      if (replacement[i] != '\\' || replacement[++i] == '\\') {
        result.append(replacement, i, i + 1);
      } else if (matcher.start(replacement[i] - '0') >= 0) {
        result.append(
            input, matcher.start(replacement[i] - '0'), matcher.end(replacement[i] - '0'));
      }
    }
  }

  private static int nextCharacter(byte[] utf8, int from) {
    int at = from + 1;
    while (at < utf8.length && (utf8[at] & 0xC0) == 0x80) {
      at++;
    }
    return at;
  }
}
