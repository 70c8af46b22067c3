<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="(empty)"
	tests="3"
	failures="1"
	disabled="0"
	skipped="0"
	hostname=""
	time="0"
	timestamp="2026-12-20T02:28:04"
	>
	<testcase name="trips" classname="trips" time="0.00714597" status="run">
		<system-out></system-out>
	</testcase>
	<testcase name="resets" classname="resets" time="0.0466442" status="run">
		<system-out></system-out>
	</testcase>
	<testcase name="failed" classname="failed" time="0.00778016" status="fail">
		<failure message=""/>
		<system-out></system-out>
	</testcase>
</testsuite>
