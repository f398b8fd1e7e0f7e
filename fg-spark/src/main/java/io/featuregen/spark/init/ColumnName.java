package io.featuregen.spark.init;

import io.featuregen.spark.exec.Labels;
import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the name of a column suggests about it. */
final class ColumnName implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Matches a column name in RecBole's files, which write the column's type after its name. */
  private static final Pattern TYPED = Pattern.compile("(.+):(token|token_seq|float|float_seq)");

  private static final String HISTORY =
      "hist|history|seq|sequence|list|recent|last|past|prev|clicked|viewed|watched|bought|target|candidate";
  private static final String OUTCOME =
      "((is|has|if)_)?(like|follow|comment|forward|share|hate|collect|favou?rite|fav|cart|add_?to_?cart|finish|skip|download|install|order|pay|view|play|watch|profile_enter|no_?n?_?clk|attributed)(e?d)?"
          + "|(is_)?(long|short|valid|effective|complete)_(view|play)|(play|watch|dwell|view|read|.*stay)(ing)?_?(time|ratio|duration|rate|progress|seconds)(_(ms|s|sec|seconds))?"
          + "|(user_)?ratings?|overall|stars|reward|gmv|revenue|btag|impressions|(behaviou?r|event|action)(_type)?";
  private static final String ROW_ID =
      "(.*_)?(request|req|impression|trace|session)_?id|(request|req|impression|imp|log|trace|session|sample|row|record|event|pv|search|instance|review)_?(id|no|num|number)|uuid|(row_)?(index|idx)|unnamed_0|index_level_0|level_0";
  private static final String THING =
      "ids?|[uipcsva]id|(user|item|movie|video|news|book|product|shop|ad|author|tag)ids?|user|item|movie|video|product|goods|sku|ad|adgroup|campaign|customer|advertiser"
          + "|brand|cat|cate|category|categorical|sparse|class|genre|tag|topic|shop|store|seller|merchant|author|artist|city|province|country|region|zip|zipcode|code|gender|sex|occupation"
          + "|device|os|site|app|domain|channel|type|group|segment|segid|tab|slot|scene|model|feat";

  final String column;

  /** The name without a RecBole type. */
  final String plain;

  /** The RecBole type, or empty text. */
  final String declaredType;

  /** The words of the name in lower case, joined by underscores. */
  private final String words;

  ColumnName(String column) {
    this.column = column;
    Matcher typed = TYPED.matcher(column);
    plain = typed.matches() ? typed.group(1) : column;
    declaredType = typed.matches() ? typed.group(2) : "";
    words =
        plain
            .replaceAll("(?<=[a-z])(?=[A-Z])", "_")
            .replaceAll("[^\\p{L}\\d]+", "_")
            .replaceAll("^_|_$", "")
            .toLowerCase(Locale.ROOT);
  }

  /**
   * Returns whether featuregen made the name up, for a file without a header or for an empty cell
   * in the header.
   */
  boolean isAnonymous() {
    return column.matches("_c\\d+");
  }

  boolean isLabel() {
    return Labels.isNamedLikeLabel(plain);
  }

  /**
   * Returns whether the name suggests an outcome, which is known only after the user has reacted.
   */
  boolean isOutcome() {
    return words.matches(OUTCOME);
  }

  boolean isRowId() {
    return words.matches(ROW_ID);
  }

  /**
   * Returns whether the name suggests an id or a category, so that the column's integers are ids.
   * Criteo's categories are C1 to C26.
   */
  boolean isId() {
    return words.matches("((.*_)?(" + THING + ")(_?\\d+)?|id_.+)") || plain.matches("C\\d+");
  }

  /**
   * Returns whether the name suggests the id of an entity such as a user or an item. Such a column
   * is a feature even if every row has a different value.
   */
  boolean isEntity() {
    return new ColumnName(words.replaceFirst("(^|_)ids?$", "")).isId() || plain.matches("C\\d+");
  }

  boolean isHistory() {
    return words.matches(
        "(.*_)?(hist\\w*|seq\\w*|clicks|(recent|clicked|viewed|watched)_\\w+)(_.*)?");
  }

  /**
   * Returns whether the name suggests several values, so that a comma in a cell is not part of a
   * number.
   */
  boolean isPlural() {
    return isHistory() || isId() || words.matches(".*(s|list|vec|vector|emb|embedding)");
  }

  boolean isTime() {
    return words.matches("(.*_)?(time_?stamp|time|datetime|date|ts|at|day|hour)(_(ms|s|utc))?");
  }

  /**
   * Returns the kind of thing that the column names, which is "item" for both item_id and
   * hist_item_ids. The result is empty if the name does not tell.
   */
  String subject() {
    String bare =
        words.matches("(.*_)?(" + HISTORY + ")(_.*)?")
            ? ("_" + words)
                .replaceAll("_(" + HISTORY + "|click|\\d+)(?=_|$)", "")
                .replaceFirst("^_user(?=_(?!ids?$))", "")
                .replaceFirst("^_", "")
            : words;
    return bare.replaceFirst("(^|_)ids?$", "").replaceFirst("ies$", "y").replaceFirst("s$", "");
  }

  /**
   * Returns the column as a feature's input, such as {@code user:user_id}. The side is guessed from
   * the name's first word.
   */
  String input() {
    String side =
        words.matches("(user|usr|u|hist|history)(_.*)?|uid|userid")
            ? "user"
            : words.matches("(item|i|ad|product|goods|movie|video)(_.*)?|itemid")
                ? "item"
                : "context";
    return side + ":" + column;
  }
}
