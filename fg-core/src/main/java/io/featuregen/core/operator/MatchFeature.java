package io.featuregen.core.operator;

import static java.util.Arrays.asList;

import io.featuregen.core.bucket.Binners;
import io.featuregen.core.column.ColumnBuffer;
import io.featuregen.core.column.ValueBuffer;
import io.featuregen.core.column.ValueType;
import io.featuregen.core.kernel.EngineBatch;
import io.featuregen.core.kernel.EngineKernel;
import io.featuregen.core.plugin.InputForm;
import io.featuregen.core.spec.Assumption;
import io.featuregen.core.spec.InputRef;
import io.featuregen.core.spec.Side;
import io.featuregen.core.spec.SpecReader;
import io.featuregen.core.stage.Output;
import io.featuregen.core.stage.Shape;
import io.featuregen.core.text.Delimiter;
import io.featuregen.core.text.KeyIndex;
import io.featuregen.core.text.Messages;

/** {@code match_feature}: a lookup by category and then by item. */
final class MatchFeature implements EngineKernel {
  private static final String ALL = "ALL";

  private enum MatchType {
    HIT,
    MULTIHIT
  }

  /** The settings that the kernel needs. */
  private static final class Rules {
    final LookupMode found;
    final MatchType type;
    final boolean anyCategory;
    final boolean anyItem;
    final boolean showCategory;
    final boolean showItem;

    Rules(SpecReader spec) {
      found = LookupMode.read(spec);
      type = spec.choice("match_type", MatchType.HIT);
      anyCategory = isAll(spec, "category");
      anyItem = isAll(spec, "item");
      boolean named = found == LookupMode.TEXTS && !Binners.isSet(spec, "num_buckets");
      showCategory = spec.flag("show_category", true) && (named || found == LookupMode.WEIGHTS);
      showItem = (spec.flag("show_item", true) && named) || found == LookupMode.WEIGHTS;
    }
  }

  private final Rules rules;
  private final NestedMap map = new NestedMap();

  private final KeyIndex itemSearch = new KeyIndex();

  // For the report, a row is one lookup however many keys it has. These columns have only offsets.
  private final ColumnBuffer lookups = new ColumnBuffer();
  private final ColumnBuffer hits = new ColumnBuffer();

  private MatchFeature(Rules rules) {
    this.rules = rules;
  }

  static Definition define(SpecReader spec) {
    Rules rules = new Rules(spec);
    ValueType type = rules.found.valueType(spec);
    if (rules.found == LookupMode.TEXTS) {
      spec.assume(Assumption.MATCH_PREFIX);
      if (type != ValueType.STRING) {
        spec.reject("need_discrete", "needs the value_type string, not " + Messages.name(type));
      }
    }
    Shape shape = Shape.CUT;
    if (rules.type == MatchType.MULTIHIT) {
      spec.assume(Assumption.MULTIHIT);
      shape = Shape.LIST;
    }
    Output output =
        new Output(
            type, spec.dimension(1), rules.found == LookupMode.WEIGHTS ? Shape.WEIGHTED : shape);
    return new Definition(
        asList(
            Input.of(spec, "user", InputForm.WHOLE_TEXTS).accepting(Input.Accepts.MAP_TOO),
            key(spec, "category"),
            key(spec, "item")),
        () -> new MatchFeature(rules),
        rules.found == LookupMode.NUMBERS
            ? output.takenFromInput().normalized()
            : output.prefixed(spec, true));
  }

  private static boolean isAll(SpecReader spec, String key) {
    return spec.value(key).text().equals(ALL);
  }

  private static Input key(SpecReader spec, String key) {
    InputRef ref = isAll(spec, key) ? new InputRef(key, Side.CONST, ALL) : spec.input(key);
    return new Input(
        ref, InputForm.TEXTS, isAll(spec, key) ? Delimiter.STANDARD : spec.separator());
  }

  @Override
  public void apply(EngineBatch batch, ColumnBuffer result) {
    ColumnBuffer categories = batch.input(1);
    ColumnBuffer items = batch.input(2);
    map.reset(batch.input(0));

    itemSearch.reset(items);
    lookups.reset(ValueType.STRING);
    hits.reset(ValueType.STRING);
    if (rules.found == LookupMode.WEIGHTS) {
      result.withMapValues(ValueType.STRING);
    }
    for (int row = 0; row < batch.rows(); row++) {
      map.select(row);
      if (rules.type == MatchType.MULTIHIT && (rules.anyCategory || rules.anyItem)) {
        matchAll(categories, row, result);
      } else {
        matchPairs(categories, items, row, result);
      }
      result.endRow();
      lookups.addRow(0, categories.isEmpty(row) || items.isEmpty(row) ? 0 : 1);
      hits.addRow(0, result.isEmpty(row) ? 0 : 1);
    }
    batch.countLookups(lookups, hits);
  }

  /** Looks up every pair of a row's category and item keys, with the category in the outer loop. */
  private void matchPairs(
      ColumnBuffer categories, ColumnBuffer items, int row, ColumnBuffer result) {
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

  /**
   * Writes the matches of a row whose category or item is {@code ALL}. Categories follow the order
   * of the input, and the entries that {@code ALL} matches follow the order of the map.
   */
  private void matchAll(ColumnBuffer categories, int row, ColumnBuffer result) {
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

  private void write(ValueBuffer categories, int category, int entry, ColumnBuffer result) {
    ValueBuffer text = result.values();
    if (rules.showCategory) {
      text.append(categories, category);
      text.append('_');
    }
    if (rules.showItem) {
      text.append(map.items, entry);
    }
    if (rules.found == LookupMode.WEIGHTS) {
      result.mapValues().add(map.values, entry);
    } else {
      if (rules.showItem) {
        text.append('_');
      }
      text.append(map.values, entry);
    }
    text.endText();
  }
}
