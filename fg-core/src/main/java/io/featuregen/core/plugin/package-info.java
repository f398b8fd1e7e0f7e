/**
 * The interface of operators. A {@code custom_feature} finds its {@link
 * io.featuregen.core.plugin.OperatorFactory} through {@link java.util.ServiceLoader}.
 */
@NullMarked
package io.featuregen.core.plugin;

import org.jspecify.annotations.NullMarked;
