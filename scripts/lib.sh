# shellcheck shell=bash
# What the scripts share: building the job jar, fetching Spark, and starting a JVM for it.

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # The scripts use it.
main_class=io.featuregen.spark.cli.Main
java=${JAVA_HOME:+$JAVA_HOME/bin/}java
spark_submit=${SPARK_HOME:+$SPARK_HOME/bin/}spark-submit

die() {
  echo "Error: $*" >&2
  exit 1
}

# Prints the comment at the top of the running script.
print_usage() {
  sed -n '2,/^[^#]/s/^# \{0,1\}//p' "$0"
}

# Whether the scripts lie in a checkout of the sources, as opposed to the gateway archive.
is_checkout() {
  [[ -f $root/pom.xml ]]
}

# Runs Maven, or else the Maven wrapper, and shows its output only if it fails.
quiet_maven() {
  local log maven=mvn
  command -v mvn > /dev/null || maven=./mvnw
  if ! log=$(cd "$root" && "$maven" --batch-mode --quiet "$@" 2>&1 < /dev/null); then
    echo "$log" >&2
    die "Maven failed."
  fi
}

# The first value of an XML element in the top-level pom.
pom_value() {
  sed -n "s:.*<$1>\(.*\)</$1>.*:\1:p" "$root/pom.xml" | head -n 1
}

# The JDK's feature release, such as 8 or 17.
java_release() {
  "$java" -version 2>&1 | sed -n 's/.* version "\(1\.\)\{0,1\}\([0-9]*\).*/\2/p'
}

# Building takes JDK 17. From 23 on, Spark's Hadoop calls a method that the JDK refuses.
check_jdk() {
  local release
  command -v "$java" > /dev/null || die "A JDK is needed, and '$java' was not found."
  release=$(java_release)
  ((release >= 17 && release <= 22)) ||
    die "This needs a JDK from 17 to 22, and $java is $release. Set JAVA_HOME to another one."
}

# Prints the path of the job jar. In a checkout, the jar is built first if it is missing or older
# than its sources.
job_jar() {
  local jar
  is_checkout || { ls "$root"/lib/fg-spark-*-all.jar && return; } || die "$root/lib has no job jar."
  jar=$root/fg-spark/target/fg-spark-$(pom_value version)-all.jar
  if [[ ! -f $jar || -n $(find "$root"/pom.xml "$root"/fg-*/pom.xml "$root"/fg-*/src/main -type f -newer "$jar") ]]; then
    [[ $(java_release) -ge 17 ]] || die "Building needs a JDK of 17 or later. Set JAVA_HOME to one."
    echo "Building featuregen. The first time, this takes a minute or two." >&2
    quiet_maven -Dquick -DskipTests -Dassembly.skipAssembly package
    touch "$jar"
  fi
  echo "$jar"
}

# Prints the class path of a Spark version with one of its modules, such as sql or hive.
spark_classpath() {
  local version=$1 module=$2 scala=2.12
  local file=$root/target/spark-$version-$module.classpath
  [[ $version == 3.* ]] || scala=2.13
  if [[ ! -s $file || ! -f $(cut -d: -f1 "$file") ]]; then
    echo "Fetching Spark $version." >&2
    quiet_maven --file scripts/spark/pom.xml -Dspark.version="$version" -Dspark.module="$module" \
      -Dscala.binary="$scala" -Dmdep.outputFile="$file" \
      org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath
  fi
  cat "$file"
}

# Prints the class path of the tests and benchmarks, after building them. FG_TEST_CLASSPATH overrides it.
test_classpath() {
  local target=$root/fg-spark/target
  [[ -z ${FG_TEST_CLASSPATH:-} ]] || { echo "$FG_TEST_CLASSPATH" && return; }
  quiet_maven -Dquick -DskipTests -Dassembly.skipAssembly package dependency:build-classpath \
    -Dmdep.outputFile=target/test.classpath
  echo "$target/classes:$target/test-classes:$(cat "$target/test.classpath")"
}

# Makes scripts/fg start two executor processes, from a Spark home in a folder, each with so many MB.
use_local_cluster() {
  local jars
  mkdir -p "$1/jars" && touch "$1/RELEASE"
  IFS=: read -ra jars <<< "$(spark_classpath "$(pom_value spark.version)" sql)"
  ln -sf "${jars[@]}" "$1/jars"
  export SPARK_HOME=$1 SPARK_SCALA_VERSION=2.12 SPARK_LOCAL_HOSTNAME=127.0.0.1
  export FG_MASTER="local-cluster[2,1,$2]"
}

# Keeps a local Spark on the loopback interface, and gives it a locale for all file names.
prepare_environment() {
  [[ ${FG_MASTER:-local} != local* ]] || export SPARK_LOCAL_IP=${SPARK_LOCAL_IP:-127.0.0.1}
  # Under the C locale, Java cannot open a file whose name is not ASCII.
  [[ ! ${LC_ALL:-${LC_CTYPE:-${LANG:-C}}} =~ ^(C|POSIX)$ ]] || export LC_ALL=C.UTF-8
}

# Replaces this process with a JVM that is set up for Spark.
exec_spark_java() {
  prepare_environment
  exec "$java" "@$root/conf/jvm.options" "-Dlog4j2.configurationFile=$root/conf/log4j2.properties" "$@"
}

require_spark_submit() {
  command -v "$spark_submit" > /dev/null || die "spark-submit was not found. Set SPARK_HOME."
}

# Replaces this process with spark-submit. The arguments before "--" are options for its JVM, and
# are quoted because Spark splits SPARK_SUBMIT_OPTS as a shell does.
exec_spark_submit() {
  local option
  require_spark_submit
  prepare_environment
  set -- "-Dlog4j2.configurationFile=$root/conf/log4j2.properties" "$@"
  while [[ $1 != -- ]]; do
    option=${1//\\/\\\\}
    export SPARK_SUBMIT_OPTS="\"${option//\"/\\\"}\" ${SPARK_SUBMIT_OPTS:-}"
    shift
  done
  exec "$spark_submit" "${@:2}"
}
