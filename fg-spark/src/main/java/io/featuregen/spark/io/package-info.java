/**
 * Where rows come from and go to: the two interfaces, and their forms for files and catalog tables.
 */
@Internal
@NullMarked
package io.featuregen.spark.io;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
