/** Protobuf's text format without a schema, in which the trainers' configs are written. */
@Internal
@NullMarked
package io.featuregen.core.prototext;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
