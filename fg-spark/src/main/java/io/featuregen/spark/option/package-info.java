/** Each option, declared once, and its spelling in each front end. */
@Internal
@NullMarked
package io.featuregen.spark.option;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
