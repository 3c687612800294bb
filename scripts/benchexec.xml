<?xml version="1.0"?>
<benchmark tool="dbd.bench.tool_info" timelimit="60 s" walltimelimit="90 s" memlimit="4 GB" cpuCores="1">
  <option name="--stats"/>
  <rundefinition name="default"/>
  <tasks name="examples">
    <include>../problems/*.p</include>
  </tasks>
  <columns>
    <column title="SZS status">status</column>
    <column title="engine">engine</column>
  </columns>
</benchmark>
