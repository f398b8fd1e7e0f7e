package io.featuregen.spark.connector.maxcompute.records;

import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;

import com.aliyun.odps.type.TypeInfo;
import com.aliyun.odps.type.TypeInfoParser;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;

/** The columns and limits that a Tunnel session declares for its records. */
public final class StreamSchema implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * Maps each column to the name of its type. Names are kept because the SDK's own types cannot all
   * be serialized.
   */
  private final LinkedHashMap<String, String> columns;

  /** The length in bytes of the longest text that a cell can hold. */
  final long maxBytes;

  /** Whether DATETIME values are to be shifted between calendars. */
  public final boolean shiftsDates;

  public StreamSchema(Map<String, String> columns, long maxBytes, boolean shiftsDates) {
    this.columns = new LinkedHashMap<>();
    columns.forEach(
        (name, type) ->
            this.columns.put(name, TypeInfoParser.getTypeInfoFromTypeString(type).getTypeName()));
    this.maxBytes = maxBytes;
    this.shiftsDates = shiftsDates;
  }

  /** Returns a map from each column to the name of its type, in the order of the stream. */
  public Map<String, String> columns() {
    return unmodifiableMap(columns);
  }

  public TypeInfo typeOf(String column) {
    return TypeInfoParser.getTypeInfoFromTypeString(requireNonNull(columns.get(column), column));
  }

  /**
   * Returns whether records that were encoded for another schema are valid under this schema too.
   */
  public boolean takesRecordsOf(StreamSchema other) {
    return new ArrayList<>(columns.entrySet()).equals(new ArrayList<>(other.columns.entrySet()))
        && shiftsDates == other.shiftsDates;
  }
}
