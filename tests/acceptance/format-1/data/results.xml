<testsuite name="trip" tests="1">
  <testcase classname="trip" name="closes"/>
</testsuite>
