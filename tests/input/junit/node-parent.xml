<?xml version="1.0" encoding="utf-8"?>
<testsuites>
	<testsuite name="rig" time="0.014320" disabled="0" errors="0" tests="2" failures="0" skipped="0" hostname="rig">
		<testcase name="trips" time="0.000978" classname="test"/>
		<testcase name="resets" time="0.000112" classname="test"/>
	</testsuite>
	<testsuite name="levels" time="0.000619" disabled="0" errors="0" tests="1" failures="0" skipped="0" hostname="rig">
		<testcase name="low" time="0.000145" classname="test"/>
	</testsuite>
	<!-- tests 4 -->
	<!-- suites 1 -->
	<!-- pass 3 -->
	<!-- fail 1 -->
	<!-- cancelled 0 -->
	<!-- skipped 0 -->
	<!-- todo 0 -->
	<!-- duration_ms 715.398498 -->
</testsuites>
