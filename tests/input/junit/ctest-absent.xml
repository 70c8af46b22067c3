<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="(empty)"
	tests="3"
	failures="0"
	disabled="0"
	skipped="1"
	hostname=""
	time="0"
	timestamp="2026-12-20T02:28:04"
	>
	<testcase name="trips" classname="trips" time="0.0383323" status="run">
		<system-out></system-out>
	</testcase>
	<testcase name="resets" classname="resets" time="0.0236842" status="run">
		<system-out></system-out>
	</testcase>
	<testcase name="absent" classname="absent" time="0" status="notrun">
		<skipped message="Unable to find executable"/>
		<system-out>Unable to find executable: no-such-program</system-out>
	</testcase>
</testsuite>
