package io.featuregen.core.expr;

import io.featuregen.core.error.FgException;
import io.featuregen.core.text.Messages;
import io.featuregen.core.text.Suggestions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses a formula by recursive descent, and emits its operations with operands first. */
final class FormulaParser {
  private static final Pattern NUMBER =
      Pattern.compile("(\\d++\\.?+\\d*+|\\.\\d++)([eE][+-]?\\d++)?");
  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*+");
  private static final Operation CONDITIONAL =
      Operations.elementwise(3, arguments -> arguments[0] != 0 ? arguments[1] : arguments[2]);

  private final String text;
  private final List<String> variables;
  private final List<Operation> program = new ArrayList<>();
  private final Set<String> used = new HashSet<>();
  private int position;
  private int depth;

  FormulaParser(String text, List<String> variables) {
    this.text = text;
    this.variables = variables;
  }

  Formula parse() {
    if (text.length() > Formula.MAX_LENGTH) {
      throw new FgException("is longer than the limit of " + Formula.MAX_LENGTH + " characters");
    }
    conditional();
    if (position < text.length()) {
      throw error("expected an operator", "");
    }
    return new Formula(program, used);
  }

  private void conditional() {
    descend();
    infix(0);
    if (accept("?")) {
      conditional();
      expect(":");
      conditional();
      program.add(CONDITIONAL);
    }
    depth--;
  }

  /** Parses operands joined by operators that are stronger than {@code strength}. */
  private void infix(int strength) {
    signed();
    for (Infix next = peekInfix(); next != null && next.strength > strength; next = peekInfix()) {
      position += next.symbol.length();
      infix(next.strength);
      program.add(next.operation);
    }
  }

  /**
   * Parses an operand with its optional sign and exponent. As in muParser, {@code ^} groups to the
   * right and binds tighter than a sign.
   */
  private void signed() {
    if (accept("-")) {
      nestedSigned();
      program.add(Operations.unary(x -> -x));
    } else if (accept("+")) {
      nestedSigned();
    } else {
      primary();
      if (accept("^")) {
        nestedSigned();
        used.add("^");
        program.add(Operations.binary(StrictMath::pow));
      }
    }
  }

  private void nestedSigned() {
    descend();
    signed();
    depth--;
  }

  private void primary() {
    if (accept("(")) {
      conditional();
      expect(")");
      return;
    }
    int start = position;
    String number = match(NUMBER);
    if (number != null) {
      program.add(Operations.constant(Double.parseDouble(number)));
      return;
    }
    String name = match(NAME);
    if (name == null) {
      throw error("expected a number, a name or '('", "");
    }
    if (accept("(")) {
      call(name, start);
    } else {
      program.add(named(name, start));
    }
  }

  private Operation named(String name, int start) {
    if (variables.contains(name)) {
      return Operations.variable(variables.indexOf(name));
    }
    if (name.equals("_pi") || name.equals("_e")) {
      return Operations.constant(name.equals("_pi") ? Math.PI : Math.E);
    }
    position = start;
    throw error("unknown variable " + Messages.quote(name), Suggestions.suggest(name, variables));
  }

  private void call(String name, int start) {
    used.add(name);
    Operation folded = Functions.folded(name);
    if (folded != null) {
      foldedCall(name, folded);
      return;
    }
    Operation function = name.equals("rnd") ? Operations.random(start) : Functions.fixed(name);
    if (function == null) {
      position = start;
      throw error(
          "unknown function " + Messages.quote(name), Suggestions.suggest(name, Functions.names()));
    }
    int count = 0;
    if (!accept(")")) {
      do {
        conditional();
        count++;
      } while (accept(","));
      expect(")");
    }
    if (count != function.arity()) {
      position = start;
      throw error(name + " takes " + function.arity() + " argument(s), not " + count, "");
    }
    program.add(function);
  }

  private void foldedCall(String name, Operation join) {
    conditional();
    int count = 1;
    for (; accept(","); count++) {
      conditional();
      program.add(join);
    }
    expect(")");
    if (name.equals("avg")) {
      program.add(Operations.constant(count));
      program.add(Infix.DIVIDED.operation);
    }
  }

  private @Nullable Infix peekInfix() {
    skipBlanks();
    for (Infix infix : Infix.values()) {
      if (text.startsWith(infix.symbol, position)) {
        return infix;
      }
    }
    return null;
  }

  private @Nullable String match(Pattern pattern) {
    Matcher matcher = pattern.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    position = matcher.end();
    return matcher.group();
  }

  private boolean accept(String symbol) {
    skipBlanks();
    boolean found = text.startsWith(symbol, position);
    position += found ? symbol.length() : 0;
    return found;
  }

  private void expect(String symbol) {
    if (!accept(symbol)) {
      throw error("expected '" + symbol + "'", "");
    }
  }

  private void skipBlanks() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
  }

  private void descend() {
    if (++depth > Formula.MAX_DEPTH) {
      throw error("nested deeper than the limit of " + Formula.MAX_DEPTH, "");
    }
  }

  private FgException error(String problem, String suggestion) {
    String around =
        text.substring(Math.max(0, position - 40), position)
            + ">>>"
            + text.substring(position, Math.min(text.length(), position + 40));
    return new FgException(
        String.format(
            Locale.ROOT,
            "has an error at position %d of %s: %s%s",
            position + 1,
            Messages.quote(around),
            problem,
            suggestion.isEmpty() ? "" : "." + suggestion));
  }
}
