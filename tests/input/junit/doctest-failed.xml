<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="./d" errors="0" failures="2" tests="7" time="0.000101" timestamp="2026-12-20T02:28:36Z" doctest_version="2.4.9">
    <testcase classname="body.h" name="trips" time="0" status="run"/>
    <testcase classname="body.h" name="resets/cold" time="0.000101" status="run">
      <failure message="false" type="CHECK">
body.h:5:
CHECK( !is("failed") ) is NOT correct!
  values: CHECK( false )

      </failure>
    </testcase>
    <testcase classname="body.h" name="resets/warm" time="0" status="run">
      <failure message="false" type="CHECK">
body.h:5:
CHECK( !is("failed") ) is NOT correct!
  values: CHECK( false )

      </failure>
    </testcase>
    <testcase classname="body.h" name="asserts nothing" time="0" status="run"/>
  </testsuite>
</testsuites>
