package io.featuregen.spark.connector.maxcompute.records;

import static java.util.Collections.unmodifiableMap;
import static java.util.Objects.requireNonNull;

import com.aliyun.odps.type.TypeInfo;
import com.aliyun.odps.type.TypeInfoParser;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a Tunnel session says of its records. */
public final class StreamSchema implements Serializable {
  private static final long serialVersionUID = 1L;

  /** From each column to the name of its type. The SDK's own types cannot all be serialized. */
  private final LinkedHashMap<String, String> columns;

  /** The longest text that a cell holds. */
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

  /** From each column to the name of its type, in the order of the stream. */
  public Map<String, String> columns() {
    return unmodifiableMap(columns);
  }

  public TypeInfo typeOf(String column) {
    return TypeInfoParser.getTypeInfoFromTypeString(requireNonNull(columns.get(column), column));
  }

  /** Whether records that were written for the other are right for this one too. */
  public boolean takesRecordsOf(StreamSchema other) {
    return new ArrayList<>(columns.entrySet()).equals(new ArrayList<>(other.columns.entrySet()))
        && shiftsDates == other.shiftsDates;
  }
}
