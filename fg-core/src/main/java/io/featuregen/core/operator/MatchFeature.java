package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.bucket.Binners;
import io.featuregen.core.column.Column;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.column.Values;
import io.featuregen.core.config.Choice;
import io.featuregen.core.config.Entry;
import io.featuregen.core.config.InputRef;
import io.featuregen.core.config.Side;
import io.featuregen.core.plugin.Batch;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.plugin.Kernel;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.Names;
import io.featuregen.core.text.RowSearch;

/** {@code match_feature}: a lookup by category and then by item. */
final class MatchFeature implements Kernel {
  private static final String ALL = "ALL";

  private enum MatchType {
    HIT,
    MULTIHIT
  }

  /** The settings that the kernel needs. */
  private static final class Rules {
    final Found found;
    final MatchType type;
    final boolean anyCategory;
    final boolean anyItem;
    final boolean showCategory;
    final boolean showItem;

    Rules(Entry entry) {
      found = Found.read(entry);
      type = entry.choice("match_type", MatchType.HIT);
      anyCategory = isAll(entry, "category");
      anyItem = isAll(entry, "item");
      boolean named = found == Found.TEXTS && !Binners.isSet(entry, "num_buckets");
      showCategory = entry.flag("show_category", true) && (named || found == Found.WEIGHTS);
      showItem = (entry.flag("show_item", true) && named) || found == Found.WEIGHTS;
    }
  }

  private final Rules rules;
  private final NestedMap map = new NestedMap();

  private final RowSearch itemSearch = new RowSearch();

  private MatchFeature(Rules rules) {
    this.rules = rules;
  }

  static Definition define(Entry entry) {
    Rules rules = new Rules(entry);
    ValueType type = rules.found.valueType(entry);
    if (rules.found == Found.TEXTS) {
      entry.assume(Choice.MATCH_PREFIX);
      if (type != ValueType.STRING) {
        entry.reject("need_discrete", "needs the value_type string, not " + Names.of(type));
      }
    }
    Shape shape = Shape.CUT;
    if (rules.type == MatchType.MULTIHIT) {
      entry.assume(Choice.MULTIHIT);
      shape = Shape.LIST;
    }
    Output output =
        new Output(type, entry.dimension(1), rules.found == Found.WEIGHTS ? Shape.WEIGHTED : shape);
    return new Definition(
        asList(
            Input.of(entry, "user", InputForm.WHOLE_TEXTS).accepting(Input.Accepts.MAP_TOO),
            key(entry, "category"),
            key(entry, "item")),
        () -> new MatchFeature(rules),
        rules.found == Found.NUMBERS
            ? output.takenFromInput().normalized()
            : output.prefixed(entry, true));
  }

  private static boolean isAll(Entry entry, String key) {
    return entry.node(key).asText().equals(ALL);
  }

  private static Input key(Entry entry, String key) {
    InputRef ref = isAll(entry, key) ? new InputRef(key, Side.CONST, ALL) : entry.input(key);
    return new Input(
        ref, InputForm.TEXTS, isAll(entry, key) ? Delimiter.STANDARD : entry.separator());
  }

  @Override
  public void apply(Batch batch, Column result) {
    Column categories = batch.input(1);
    Column items = batch.input(2);
    map.reset(batch.input(0));

    itemSearch.reset(items);
    if (rules.found == Found.WEIGHTS) {
      result.pairWith(ValueType.STRING);
    }
    for (int row = 0; row < batch.rows(); row++) {
      map.select(row);
      if (rules.type == MatchType.MULTIHIT && (rules.anyCategory || rules.anyItem)) {
        matchAll(categories, row, result);
      } else {
        matchPairs(categories, items, row, result);
      }
      result.endRow();
      batch.countLookups(
          categories.isEmpty(row) || items.isEmpty(row) ? 0 : 1, result.isEmpty(row) ? 0 : 1);
    }
  }

  /** Tries every pairing of the keys, category outermost. */
  private void matchPairs(Column categories, Column items, int row, Column result) {
    for (int category = categories.start(row); category < categories.end(row); category++) {
      for (int item = items.start(row); item < items.end(row); item++) {
        // ALL reads the first group, whatever its name.
        int entry =
            rules.anyCategory
                ? map.findInFirstGroup(items.values(), item)
                : map.find(categories.values(), category, items.values(), item);
        if (entry >= 0) {
          write(categories.values(), category, entry, result);
        }
      }
    }
  }

  /** Takes the categories in the order of the input, and what ALL matches in that of the map. */
  private void matchAll(Column categories, int row, Column result) {
    for (int category = categories.start(row); category < categories.end(row); category++) {
      for (int entry = 0; entry < map.size(); entry++) {
        if ((rules.anyCategory || map.categories.textEquals(entry, categories.values(), category))
            && (rules.anyItem || itemSearch.lastIndexOf(row, map.items, entry) >= 0)
            && map.isLastOfItsKey(entry)) {
          write(map.categories, entry, entry, result);
        }
      }
    }
  }

  private void write(Values categories, int category, int entry, Column result) {
    Values text = result.values();
    if (rules.showCategory) {
      text.append(categories, category);
      text.append('_');
    }
    if (rules.showItem) {
      text.append(map.items, entry);
    }
    if (rules.found == Found.WEIGHTS) {
      result.paired().add(map.values, entry);
    } else {
      if (rules.showItem) {
        text.append('_');
      }
      text.append(map.values, entry);
    }
    text.endText();
  }
}
