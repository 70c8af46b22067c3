<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="3" name="AllTests">
  <testsuite name="rig" tests="2">
    <testcase name="trips" file="g.cpp" line="5" />
    <testcase name="resets" file="g.cpp" line="5" />
  </testsuite>
  <testsuite name="panel" tests="1">
    <testcase name="DISABLED_dims" file="g.cpp" line="6" />
  </testsuite>
</testsuites>
