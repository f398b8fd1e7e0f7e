/**
 * Converts between Tunnel's record stream and our columns.
 *
 * <p>A record is a cell for each column that is not null, and then a checksum. A cell is a varint
 * that holds the column's position, and then the value. Records have no length. The stream ends
 * with the number of records and a checksum of their checksums.
 */
@Internal
@NullMarked
package io.featuregen.spark.connector.maxcompute.records;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
