<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="rig" time="0.001591" disabled="0" errors="0" tests="2" failures="0" skipped="0" hostname="rig">
		<testcase name="trips" time="0.000573" classname="test"/>
		<testcase name="resets" time="0.000098" classname="test"/>
	</testsuite>
	<testcase name="alone" time="0.012498" classname="test"/>
	<testsuite name="panel" time="0.000219" disabled="0" errors="0" tests="1" failures="0" skipped="0" hostname="rig">
		<testcase name="resets" time="0.000108" classname="test"/>
	</testsuite>
	<!-- tests 4 -->
	<!-- suites 2 -->
	<!-- pass 4 -->
	<!-- fail 0 -->
	<!-- cancelled 0 -->
	<!-- skipped 0 -->
	<!-- todo 0 -->
	<!-- duration_ms 903.311942 -->
</testsuites>
