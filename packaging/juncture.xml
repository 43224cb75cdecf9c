<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-juncture-project"><comment>Juncture project</comment><icon name="juncture"/><glob pattern="*.juncture"/></mime-type>
  <mime-type type="text/x-praat-textgrid"><comment>Praat TextGrid</comment><glob pattern="*.TextGrid"/></mime-type>
  <mime-type type="application/x-elan-eaf"><comment>ELAN annotation</comment><glob pattern="*.eaf"/></mime-type>
  <mime-type type="text/x-nist-rttm"><comment>RTTM annotation</comment><glob pattern="*.rttm"/></mime-type>
  <mime-type type="text/x-nist-ctm"><comment>CTM transcript</comment><glob pattern="*.ctm"/></mime-type>
</mime-info>
