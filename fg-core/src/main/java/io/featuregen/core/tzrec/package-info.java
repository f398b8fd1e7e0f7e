/** TorchEasyRec's pipeline.config as a dialect: the fg.json that its exporter makes of it. */
@Internal
@NullMarked
package io.featuregen.core.tzrec;

import io.featuregen.core.annotation.Internal;
import org.jspecify.annotations.NullMarked;
