<!-- Invented, like all the data of this example. -->
<testsuite name="protective_stop" tests="5" failures="0" errors="0">
  <testcase classname="stop" name="test_SR_1_object_at_the_edge"/>
  <testcase classname="stop" name="test_SR_1_object_while_turning"/>
  <testcase classname="stop" name="test_SR_2_scanner_silent"/>
  <testcase classname="field" name="test_SR_3_each_speed_band"/>
  <testcase classname="restart" name="test_SR_4_waits_for_a_clear_field"/>
</testsuite>
