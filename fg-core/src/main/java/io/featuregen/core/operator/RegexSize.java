package io.featuregen.core.operator;

import io.featuregen.core.error.FgException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Refuses the patterns that RE2 refuses as too large, and on which RE2/J would exhaust memory. */
final class RegexSize {
  private static final int MAX_REPEAT = 1000;
  private static final int MAX_DEPTH = 200;
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\\\[xpP]\\{\\w*}|\\\\.|\\[\\^?]?(?:\\\\.|[^]\\\\])*+]|\\{(\\d{1,4})(?:,(\\d{0,4}))?}|.",
          Pattern.DOTALL);

  private RegexSize() {}

  static void check(String pattern) {
    Deque<Integer> enclosing = new ArrayDeque<>();
    int largest = 1;
    int last = 1;
    for (Matcher token = TOKEN.matcher(pattern); token.find(); ) {
      if (token.group().equals("(")) {
        enclosing.push(largest);
        largest = 1;
      } else if (token.group().equals(")") && !enclosing.isEmpty()) {
        last = largest;
        largest = enclosing.pop();
      } else {
        last = token.group(1) == null ? 1 : last * repeats(token);
      }
      largest = Math.max(largest, last);
      if (largest > MAX_REPEAT || enclosing.size() > MAX_DEPTH) {
        throw new FgException(
            "it repeats more than " + MAX_REPEAT + " times or nests deeper than " + MAX_DEPTH);
      }
    }
  }

  private static int repeats(Matcher token) {
    String upper = token.group(2);
    return Math.max(1, Integer.parseInt(upper == null || upper.isEmpty() ? token.group(1) : upper));
  }
}
